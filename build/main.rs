//! Compiles the shaders, finds out what they read, and embeds the assets.

mod assets;
mod blocks;
mod conditions;
mod control_flow;
mod dataflow;
mod glsl;
mod graph;
mod inputs;
mod names;
mod reads;
mod resources;
#[allow(dead_code, unused_imports, reason = "the program uses the rest")]
#[path = "../src/figure/schema/mod.rs"]
mod schema;
mod setting_tests;
mod shaders;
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
    fs::write(out.join("shaders.rs"), table + &sources)?;
    let blocks = blocks::structs(Path::new("shaders"))? + &blocks::variables();
    fs::write(out.join("interface.rs"), inputs::rust() + &blocks)?;
    fs::write(out.join("reads.rs"), reads::tables(&out)?)?;
    Ok(resources::embed()?)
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
