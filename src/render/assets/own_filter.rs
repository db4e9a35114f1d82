//! Compiling a user's filter into the surface shaders, with shaderc's `glslc`.

use crate::content::files;
use crate::figure::text;
use crate::render::{cache::Cache, shaders};
use anyhow::{Context, Result, bail};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Arc;

/// The file that the user's takes the place of.
const STARTER: &str = "filter/custom.glsl";

pub struct OwnFilter {
    pub source: Arc<str>,
    /// SPIR-V.
    pub surface: Arc<[u8]>,
    pub probe: Arc<[u8]>,
}

pub struct OwnFilters(Cache<PathBuf, Arc<OwnFilter>>);

impl Default for OwnFilters {
    fn default() -> Self {
        Self(Cache::counted(9))
    }
}

impl OwnFilters {
    pub fn get(&mut self, path: &Path) -> Result<Arc<OwnFilter>> {
        self.0.get_or_make(&path.into(), || {
            let source = text::decode(&files::read_start(path, 1 << 20)?).into_owned();
            files::report_progress(Some((format!("Compiling {}", files::name(path)), 1.0)));
            let folder = tempfile::tempdir()?;
            for (name, bundled) in shaders::SOURCES {
                let file = folder.path().join(name);
                fs::create_dir_all(file.parent().unwrap_or(folder.path()))?;
                fs::write(file, if *name == STARTER { format!("{source}\n") } else { (*bundled).into() })?;
            }
            let compile = |pass| glslc(folder.path(), pass, &files::name(path));
            let (surface, probe) =
                rayon::join(|| compile("pass/surface.frag"), || compile("pass/probe.frag"));
            Ok(OwnFilter { surface: surface?, probe: probe?, source: source.into() }.into())
        })
    }
}

fn glslc(folder: &Path, pass: &str, own_name: &str) -> Result<Arc<[u8]>> {
    let in_sdk = std::env::var_os("VULKAN_SDK").map(|sdk| PathBuf::from(sdk).join("bin/glslc"));
    let run = |program| {
        let arguments = ["--target-env=vulkan1.2", "-I", ".", pass, "-o", "-"];
        Command::new(program).current_dir(folder).args(arguments).output().ok()
    };
    let output = ["glslc".into()].into_iter().chain(in_sdk).find_map(run).with_context(|| {
        format!("{own_name} needs the shader compiler glslc; install the Vulkan SDK (on Debian and Ubuntu: apt install glslc)")
    })?;
    if output.status.success() {
        return Ok(output.stdout.into());
    }
    let log = String::from_utf8_lossy(&output.stderr);
    let own_lines = log.lines().filter_map(|line| Some(format!("{own_name}{}", line.split_once(STARTER)?.1)));
    let errors: Vec<_> = own_lines
        .filter(|line| line.contains("error") && !line.contains("compilation terminated"))
        .take(4)
        .collect();
    if errors.is_empty() {
        bail!(
            "{own_name} must define vec4 filter_custom(sampler2D map, Footprint footprint), close its braces, and reuse no name of the other shaders: {}",
            log.lines().next().unwrap_or_default()
        );
    }
    let clashes =
        errors.iter().any(|line| line.contains("already has a body") || line.contains("redefinition"));
    let advice = "\nThe bundled filters are compiled beside yours: call yours filter_custom, and rename what else you copy.";
    bail!("{}{}", errors.join("\n"), if clashes { advice } else { "" })
}
