//! From a figure to an image.
//!
//! [`Renderer::plan`] loads what a figure needs and settles what each pane will really use.
//! `draw.rs` then draws a plan.

mod cache;
mod compressed;
mod draw;
mod dress;
mod dynamic_cubes;
mod environment;
mod geometry;
mod guides;
mod inputs;
mod light_maps;
mod lighting;
mod made;
mod own_filter;
mod part;
mod plan;
mod record;
mod remap;
mod samplers;
pub mod shaders;
mod shadows;
mod shaped;
mod stencil;
mod textures;
mod uniforms;

use crate::content::edits::MeshRecipe;
use crate::content::material::recipe::Recipe;
use crate::content::mesh::Mesh;
use crate::content::model::Model;
use crate::figure::Pane;
use crate::figure::schema::{Source, Synthesis};
use crate::gpu::{Device, Image, ImageDesc, Pipeline, PipelineDesc, Sampler, SamplerDesc};
use anyhow::Result;
pub use cache::Cache;
pub use compressed::Blocks;
pub use plan::{PanePlan, Plan};
pub use record::{Record, Steps, Tap};
pub use remap::Remap;
use std::sync::Arc;
pub use textures::{Texture, TextureKey};

/// Drawing was given up because [`Renderer::interrupt`] asked.
#[derive(Debug)]
pub struct Interrupted;

impl std::fmt::Display for Interrupted {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("interrupted")
    }
}

/// All that may have come from a file.
pub struct Loaded {
    textures: Cache<TextureKey, textures::Texture>,
    environments: Cache<(Source, Option<Remap>), Texture>,
    shaped: Cache<shaped::ShapedKey, Texture>,
    baked: Cache<(Pane, u32), Recipe>,
    light_maps: Cache<light_maps::BakeKey, Vec<Image>>,
    shadow_maps: Cache<shadows::ShadowKey, Image>,
    models: Cache<Source, Arc<Model>>,
    filters: Cache<std::path::PathBuf, Arc<own_filter::OwnFilter>>,
    meshes: Cache<MeshRecipe, Arc<Mesh>>,
    geometries: Cache<MeshRecipe, geometry::Geometry>,
}

impl Default for Loaded {
    fn default() -> Self {
        const MIB: usize = 1 << 20;
        Self {
            textures: Cache::weighed(768 * MIB, |texture| texture.bytes().max(MIB / 4)),
            environments: Cache::weighed(512 * MIB, |texture| texture.bytes().max(16 * MIB)),
            shaped: Cache::counted(8),
            baked: Cache::counted(9),
            light_maps: Cache::counted(4),
            shadow_maps: Cache::counted(3),
            models: Cache::counted(9),
            filters: Cache::counted(9),
            meshes: Cache::weighed(256 * MIB, |mesh| mesh.bytes().max(4 * MIB)),
            geometries: Cache::weighed(256 * MIB, |geometry| geometry.mesh.bytes().max(MIB / 4)),
        }
    }
}

impl Loaded {
    /// Between the frames of an animation, each of which may make textures and meshes of its own.
    pub fn forget_unused(&mut self) {
        self.textures.forget_unused();
        self.meshes.forget_unused();
        self.geometries.forget_unused();
    }
}

pub struct Renderer {
    /// Asked before each pane is planned, and before each tile is drawn.
    pub interrupt: Option<Box<dyn Fn() -> bool + Send>>,
    pub device: Arc<Device>,
    pub loaded: Loaded,
    growths: Cache<(Synthesis, u32), made::Growth>,
    growers: Cache<Synthesis, Pipeline>,
    blanks: Option<inputs::Inputs>,
    pipelines: Cache<PipelineDesc, Pipeline>,
    samplers: Cache<SamplerDesc, Sampler>,
    /// Images that are drawn to and read within one call.
    scratch: Cache<ImageDesc, Image>,
}

impl Renderer {
    pub fn new(device: Arc<Device>) -> Self {
        Self {
            device,
            interrupt: None,
            loaded: Loaded::default(),
            blanks: None,
            growths: Cache::counted(12),
            growers: Cache::counted(2),
            pipelines: Cache::counted(96),
            // A device may allow as few as 32 samplers with a border colour of their own.
            samplers: Cache::counted(20),
            scratch: Cache::counted(12),
        }
    }

    fn check_interrupt(&self) -> Result<()> {
        anyhow::ensure!(!self.interrupt.as_ref().is_some_and(|wanted| wanted()), Interrupted);
        Ok(())
    }

    fn pipeline(&mut self, desc: &PipelineDesc) -> Result<Pipeline> {
        self.pipelines.get_or_make(desc, || Pipeline::new(&self.device, desc))
    }

    fn sampler(&mut self, desc: &SamplerDesc) -> Result<Sampler> {
        self.samplers.get_or_make(desc, || Sampler::new(&self.device, desc))
    }

    fn scratch_image(&mut self, desc: ImageDesc) -> Result<Image> {
        self.scratch.get_or_make(&desc, || Image::new(&self.device, desc))
    }
}
