//! Compiles the shaders and embeds the assets.

#[path = "build/assets.rs"]
mod assets;
#[path = "build/blocks.rs"]
mod blocks;
#[path = "build/glsl.rs"]
mod glsl;
#[path = "build/inputs.rs"]
mod inputs;
#[allow(dead_code, unused_imports, reason = "the program uses the rest")]
#[path = "src/figure/schema/mod.rs"]
mod schema;
#[path = "build/shaders.rs"]
mod shaders;
#[path = "build/sources.rs"]
mod sources;

use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs};

fn build() -> Result<(), Box<dyn Error>> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let root = PathBuf::from(env::var("CARGO_MANIFEST_DIR")?);
    fs::write(out.join("assets.rs"), assets::table(&root.join("assets"))?)?;
    let table = shaders::compile_all(Path::new("shaders"), &out, &glsl::include)?;
    let sources = sources::table(Path::new("shaders"), glsl::all())?;
    fs::write(
        out.join("shaders.rs"),
        table + &sources + &inputs::rust() + &blocks::structs(Path::new("shaders"))?,
    )?;
    Ok(())
}

fn main() {
    println!("cargo::rerun-if-changed=shaders");
    println!("cargo::rerun-if-changed=assets");
    if let Err(error) = build() {
        for line in error.to_string().lines() {
            println!("cargo::error={line}");
        }
    }
}
