//! The bundled figures.

use super::bundled::PRESETS;
use super::{Figure, lookup, text};
use anyhow::{Context, Result};
use std::path::Path;

pub fn all() -> Vec<&'static str> {
    PRESETS.iter().map(|preset| preset.name).collect()
}

/// Its name as it is properly spelt.
pub fn find(typed: &str) -> Result<&'static str> {
    Ok(PRESETS[lookup::find("preset", typed, &all())?].name)
}

pub fn load(name: &str) -> Result<Figure> {
    let text = text::decode(PRESETS[lookup::find("preset", name, &all())?].bytes);
    Figure::from_toml(&text, Path::new(".")).with_context(|| format!("preset {name}"))
}
