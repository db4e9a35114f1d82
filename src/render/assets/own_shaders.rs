//! Compiling the user's stages into the bundled shaders.

use super::compiler::{Compiler, HOW_TO_GET_ONE};
use crate::content::files;
use crate::figure::text;
use crate::render::{cache::Cache, shaders};
use crate::resolve::OwnShader;
use anyhow::{Context, Result, bail};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// A mistake in a user's GLSL, in words.
#[derive(Debug)]
pub struct DoesNotCompile(String);

impl std::fmt::Display for DoesNotCompile {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(&self.0)
    }
}

pub struct OwnShaders {
    sources: Cache<PathBuf, Arc<str>>,
    compiled: Cache<(Vec<OwnShader>, &'static str), Arc<[u8]>>,
}

impl Default for OwnShaders {
    fn default() -> Self {
        Self { sources: Cache::counted(54), compiled: Cache::counted(32) }
    }
}

impl OwnShaders {
    pub fn source(&mut self, path: &Path) -> Result<Arc<str>> {
        self.sources.get_or_make(&path.into(), || Ok(text::decode(&files::read_start(path, 1 << 20)?).into()))
    }

    /// The SPIR-V of a pass with these in place of their starters, if there are any.
    pub fn compiled(&mut self, own: &[OwnShader], pass: &'static str) -> Result<Option<Arc<[u8]>>> {
        let Some(first) = own.first() else { return Ok(None) };
        let mut own = own.to_vec();
        for shader in own.iter_mut().filter(|shader| shader.source.is_none()) {
            shader.source = Some(self.source(&shader.file)?);
        }
        let key = (own, pass);
        let compiled = self.compiled.get_or_make(&key, || {
            files::report_progress(Some((format!("Compiling {}", files::name(&first.file)), 1.0)));
            let compiler = Compiler::find().with_context(|| {
                format!("{} needs a shader compiler; {HOW_TO_GET_ONE}", files::name(&first.file))
            })?;
            let sources = shaders::SOURCES.iter().map(|&(name, bundled)| {
                let users = key.0.iter().find(|own| own.stage.starter() == name);
                (name, users.and_then(|own| own.source.as_deref()).unwrap_or(bundled))
            });
            match compiler.compile(sources, pass)? {
                Ok(spirv) => Ok(spirv.into()),
                Err(log) => bail!(DoesNotCompile(mistakes(&log, &key.0))),
            }
        });
        compiled.map(Some)
    }
}

/// From the compiler's log, in the terms of the user's files.
fn mistakes(log: &str, own: &[OwnShader]) -> String {
    let in_own = |line: &str| {
        let line = line.replace('\\', "/");
        own.iter().find_map(|own| {
            Some(format!("{}{}", files::name(&own.file), line.split_once(&own.stage.starter())?.1))
        })
    };
    let errors = log
        .lines()
        .filter_map(in_own)
        .filter(|line| line.contains("error") && !line.contains("compilation terminated"));
    let errors: Vec<_> = errors.take(4).collect();
    let lacking = own
        .iter()
        .find(|own| own.source.as_ref().is_some_and(|source| !source.contains(&own.stage.function())));
    let OwnShader { stage, file, .. } =
        lacking.or(own.iter().find(|own| log.contains(&own.stage.function()))).unwrap_or(&own[0]);
    if errors.is_empty() || lacking.is_some() {
        let signature =
            shaders::starter(stage).lines().find(|line| line.contains(&stage.function())).unwrap_or_default();
        return format!(
            "{} must define {}, close its braces, and reuse no name of the other shaders: {}",
            files::name(file),
            signature.trim_end_matches(" {"),
            log.lines().next().unwrap_or_default()
        );
    }
    let clashes =
        errors.iter().any(|line| line.contains("already has a body") || line.contains("redefinition"));
    let advice = format!(
        "\nThe bundled shaders are compiled beside yours: call yours {}, and rename what else you copy.",
        stage.function()
    );
    errors.join("\n") + if clashes { &advice } else { "" }
}
