//! Textures, meshes and the user's shaders, from their files to the GPU, and the caches that keep them.

mod bc1;
pub mod compiler;
mod compressed;
pub mod decode;
mod environment;
pub mod geometry;
pub mod own_shaders;
pub mod remap;
pub mod texture;
mod textures;

use super::inputs::Inputs;
pub use environment::Environments;
pub use textures::Textures;

/// All that may have come from a file, and that more than one technique uses.
#[derive(Default)]
pub struct Assets {
    pub textures: Textures,
    pub environments: Environments,
    pub meshes: geometry::Meshes,
    pub shaders: own_shaders::OwnShaders,
    pub blank_inputs: Option<Inputs>,
}

impl Assets {
    pub fn trim(&mut self, is_needed: bool) {
        self.textures.trim(is_needed);
        self.environments.trim(is_needed);
        self.meshes.trim(is_needed);
    }
}
