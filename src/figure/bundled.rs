//! The files under `assets/`, which the build script embeds.

use super::schema::Slot;

pub struct Asset {
    /// The file's name without its extension or its ordering number.
    pub name: &'static str,
    pub bytes: &'static [u8],
}

// Defines PRESETS, TEXTURES, ENVIRONMENTS and MATERIALS (the textures that have a height map).
include!(concat!(env!("OUT_DIR"), "/assets.rs"));

/// The names of the maps that go with one colour texture.
pub struct Material {
    pub color: &'static str,
    /// No file has this name: the normals are derived from the heights, so the two always agree.
    pub normal: &'static str,
    pub height: &'static str,
    pub roughness: &'static str,
}

impl Material {
    pub fn of(color: &str) -> Option<&'static Self> {
        MATERIALS.iter().find(|material| material.color == color)
    }

    pub fn map(&self, slot: Slot) -> &'static str {
        match slot {
            Slot::Color | Slot::Environment => self.color,
            Slot::Normal => self.normal,
            Slot::Height => self.height,
            Slot::Roughness => self.roughness,
        }
    }
}

/// Every bundled name that a slot accepts. Any texture can go in any map.
pub fn accepted(slot: Slot) -> Vec<&'static str> {
    if slot == Slot::Environment {
        return ENVIRONMENTS.iter().map(|asset| asset.name).collect();
    }
    let files = TEXTURES.iter().map(|asset| asset.name);
    files.chain(MATERIALS.iter().map(|material| material.normal)).collect()
}

/// The bundled names that were made for a slot.
pub fn offered(slot: Slot) -> Vec<&'static str> {
    let is_data = |name: &str| MATERIALS.iter().any(|m| [m.normal, m.height, m.roughness].contains(&name));
    match slot {
        Slot::Color | Slot::Environment => accepted(slot).into_iter().filter(|name| !is_data(name)).collect(),
        _ => MATERIALS.iter().map(|material| material.map(slot)).collect(),
    }
}
