//! Meshes from files.

pub mod bundled;
mod gltf;
mod gltf_material;
mod gltf_uri;
mod mtl;
mod obj;
mod piece;
mod statements;

use super::files;
use crate::content::material::MAPS;
use crate::figure::fit::Fit;
use crate::figure::schema::Slot;
use crate::figure::text;
use anyhow::{Result, ensure};
use glam::Vec3;
pub use piece::Piece;
use std::path::Path;

pub struct Model {
    pub pieces: Vec<Piece>,
    pub fit: Fit,
    pub warnings: Vec<String>,
}

/// From a file's name and its first bytes.
pub fn is_model(path: &Path, start: &[u8]) -> bool {
    let named = path
        .extension()
        .is_some_and(|kind| ["obj", "gltf", "glb"].iter().any(|known| kind.eq_ignore_ascii_case(known)));
    named || is_gltf(start) || text::decode(start).lines().any(obj::is_vertex_line)
}

fn is_gltf(start: &[u8]) -> bool {
    start.starts_with(b"glTF") || text::decode(&start[..start.len().min(256)]).trim_start().starts_with('{')
}

pub fn read(path: &Path) -> Result<Model> {
    let bytes = files::read(path)?;
    files::decoding(path.display(), || {
        let mut warnings = Vec::new();
        let is_pbr = is_gltf(&bytes);
        let read = if is_pbr { gltf::read } else { obj::read };
        let mut pieces = read(bytes, path, &mut warnings)?;
        pieces.retain(|piece| !piece.mesh.indices.is_empty());
        warnings.dedup();
        Model::new(pieces, warnings, is_pbr)
    })
}

impl Model {
    /// With one of each set of pieces that the same settings matter to.
    pub fn representatives(&self) -> Self {
        let kind = |piece: &Piece| {
            let maps = MAPS.map(|(slot, _)| piece.material.map(slot).map(|map| (map.sampler, map.second_uv)));
            (maps, piece.suggestions.clone(), piece.has_uv)
        };
        let mut pieces: Vec<Piece> = Vec::new();
        for piece in &self.pieces {
            if !pieces.iter().any(|known| kind(known) == kind(piece)) {
                pieces.push(piece.clone());
            }
        }
        Self { pieces, fit: self.fit, warnings: Vec::new() }
    }

    pub fn new(pieces: Vec<Piece>, warnings: Vec<String>, is_pbr: bool) -> Result<Self> {
        ensure!(!pieces.is_empty(), "it has no triangles");
        let positions = || pieces.iter().flat_map(|piece| &piece.mesh.vertices).map(|vertex| vertex.position);
        ensure!(
            positions().all(|position| position.abs().cmplt(Vec3::splat(1e12)).all()),
            "a position is not a usable number"
        );
        let (low, high) = positions()
            .fold((Vec3::MAX, Vec3::MIN), |(low, high), position| (low.min(position), high.max(position)));
        ensure!(low != high, "all its vertices are at one point");
        let has = |slot| pieces.iter().any(|piece| piece.material.map(slot).is_some());
        let fit = Fit {
            centre: (low + high) / 2.0,
            half_size: (high - low) / 2.0,
            has_normal_maps: has(Slot::Normal) || has(Slot::Height),
            has_uv: pieces.iter().any(|piece| piece.has_uv),
            is_pbr: is_pbr || has(Slot::Metalness),
        };
        Ok(Self { pieces, fit, warnings })
    }
}
