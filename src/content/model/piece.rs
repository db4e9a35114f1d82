//! What the readers of all mesh formats share.

use crate::content::files;
use crate::content::material::recipe::Recipe;
use crate::content::material::{Map, Material};
use crate::content::mesh::Mesh;
use crate::figure::paths;
use crate::figure::schema::{Key, Slot, Value};
use anyhow::{Result, ensure};
use std::path::Path;
use std::sync::Arc;

const MOST_TRIANGLES: usize = 30_000_000;

/// The triangles that share a material, in the file's own coordinates.
#[derive(Clone)]
pub struct Piece {
    pub mesh: Arc<Mesh>,
    pub material: Material,
    /// What the file asks for, which holds until the user chooses otherwise.
    pub suggestions: Vec<(Key, Value)>,
    pub has_uv: bool,
    pub has_tangents: bool,
}

pub fn check_count(triangles: usize) -> Result<()> {
    ensure!(
        triangles <= MOST_TRIANGLES,
        "it has at least {triangles} triangles, and the limit is {MOST_TRIANGLES}"
    );
    Ok(())
}

/// The image that a mesh's file names. A missing colour map shows as a placeholder, and any other
/// is left out.
pub fn referenced(written: &str, beside: &Path, slot: Slot, warnings: &mut Vec<String>) -> Option<Map> {
    let found = paths::find_companion(written, paths::folder_of(beside));
    files::watch(found.as_ref().unwrap_or(&paths::folder_of(beside).join(written)));
    if found.is_none() {
        warnings.push(format!("Missing texture: {}", written.chars().take(120).collect::<String>()));
    }
    found
        .map(|path| Recipe::File(path, slot, 0))
        .or((slot == Slot::Color).then_some(Recipe::Placeholder))
        .map(Map::from)
}
