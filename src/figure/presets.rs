//! The bundled figures, in the order that the arrow keys step through them.

use super::bundled::PRESETS;
use super::{Figure, names, text};
use anyhow::{Context, Result};
use std::path::Path;

pub fn all() -> Vec<&'static str> {
    PRESETS.iter().map(|preset| preset.name).collect()
}

pub fn position(name: &str) -> Result<usize> {
    Ok(names::find("preset", name, &all())?)
}

pub fn load(name: &str) -> Result<Figure> {
    let text = text::decode(PRESETS[position(name)?].bytes);
    Figure::from_toml(&text, Path::new(".")).with_context(|| format!("preset {name}"))
}
