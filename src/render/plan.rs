//! Gathering all that a figure's panes need on the GPU, and settling what each will really use.

use super::draw::TILE_FORMAT;
use super::geometry::{self, Geometry};
use super::samplers::Sampling;
use super::shaders::{self, PaneBlock, PartBlock};
use super::textures::TextureKey;
use super::{Renderer, uniforms};
use crate::content::recipe::Recipe;
use crate::content::scene::{self, Part, Shape};
use crate::figure::label::{self, Label};
use crate::figure::schema::{Key, Mips, Scene, Settings, Shadow, Slot, Source, Switch};
use crate::figure::{Figure, Pane, Placement};
use crate::gpu::{Descriptor, Image, Pipeline, PipelineDesc, Sampler, SamplerDesc};
use anyhow::{Result, ensure};
use glam::{Mat4, Vec3};

/// As `shaders/common/scene.glsl` binds them.
const DESCRIPTORS: &[Descriptor] = {
    use Descriptor::{DepthCompare, Texture, Uniform};
    &[Uniform, Uniform, Uniform, Texture, Texture, Texture, Texture, Texture, Texture, DepthCompare]
};

pub struct Plan {
    pub size: [u32; 2],
    pub panes: Vec<PanePlan>,
    pub labels: Vec<Label>,
}

pub struct PanePlan {
    pub placement: Placement,
    /// As really used.
    pub settings: Settings,
    notes: Vec<String>,
    pub(super) samples: u32,
    pub(super) block: PaneBlock,
    pub(super) draws: Vec<Draw>,
    /// The slide and the environment.
    pub(super) lighting: [(Image, Sampler); 2],
    pub(super) shadow_map: Image,
}

pub struct Draw {
    pub pipeline: Pipeline,
    /// The backdrop has none.
    pub geometry: Option<Geometry>,
    pub block: PartBlock,
    pub maps: Vec<(Image, Sampler)>,
}

/// The texture for each of a part's maps, in the order of their bindings. One that the settings
/// never read is not loaded.
fn map_keys(settings: &Settings, part: Option<&Part>) -> [(Slot, TextureKey); 4] {
    [Slot::Color, Slot::Normal, Slot::Height, Slot::Roughness].map(|slot| {
        let used = part.filter(|_| settings.reads(slot));
        (
            slot,
            TextureKey {
                recipe: used.map_or(Recipe::WHITE, |part| part.maps.get(slot).clone()),
                mips: settings.mips,
            },
        )
    })
}

impl Renderer {
    pub fn plan(&mut self, figure: &Figure, size: [u32; 2]) -> Result<Plan> {
        figure.check()?;
        let limits = &self.device.limits;
        let limit = limits
            .max_image_dimension2_d
            .min(limits.max_viewport_dimensions[0])
            .min(limits.max_viewport_dimensions[1]);
        let [width, height] = size;
        ensure!(
            width.max(height) <= limit,
            "{width}x{height} is past the limit of {}; ask for at most {limit} pixels a side",
            self.device.name
        );

        let placed = figure.panes.iter().zip(figure.placements(size));
        let panes = placed
            .map(|(pane, placement)| self.plan_pane(pane, placement, figure.time))
            .collect::<Result<Vec<_>>>()?;
        let used: Vec<_> = panes.iter().map(|pane| pane.settings.clone()).collect();
        let mut labels = label::labels(figure, &used);
        for (label, pane) in labels.iter_mut().zip(&panes) {
            for note in &pane.notes {
                if !label.notes.contains(note) {
                    label.notes.push(note.clone());
                }
            }
        }
        Ok(Plan { size, panes, labels })
    }

    fn plan_pane(&mut self, pane: &Pane, placement: Placement, time: f64) -> Result<PanePlan> {
        let mut settings = pane.settings();
        let mut notes = Vec::new();
        let sampling = Sampling::settle(&self.device, &mut settings, &mut notes);
        let size = placement.view.size().map(|side| side.max(1));
        let camera = pane.camera(size[0] as f32 / size[1] as f32);
        let parts = scene::parts(&settings, &camera, time);
        self.load_textures(
            parts.iter().flat_map(|part| map_keys(&settings, Some(part))).map(|(_, key)| key),
        )?;

        let if_used =
            |key, source: &Source| if settings.has_effect(key) { source.clone() } else { Source::Auto };
        let slide = self.texture(&TextureKey {
            recipe: Recipe::Load(if_used(Key::Slide, &settings.slide), Slot::Color),
            mips: Mips::Blit,
        })?;
        let environment = self.environment(&if_used(Key::Environment, &settings.environment))?;
        notes.extend(slide.notes.iter().chain(&environment.notes).cloned());
        let [slide_width, slide_height] = slide.image.desc().size.map(|side| side as f32);
        let block = PaneBlock {
            gradient_scale: sampling.gradient_scale,
            mirror_once_by_shader: sampling.mirror_once_by_shader,
            environment_is_hdr: environment.high_range,
            ..uniforms::pane_block(&settings, &camera, size, time, slide_width / slide_height)
        };
        let casts_shadows =
            settings.shadow != Shadow::None && settings.has_effect(Key::Shadow) && !settings.scene.is_exact();
        let trilinear = self.sampler(&SamplerDesc::CLAMPED_TRILINEAR)?;

        let mut plan = PanePlan {
            placement,
            samples: if matches!(settings.scene, Scene::Flat | Scene::Sky) { 1 } else { 4 },
            shadow_map: self.shadow_map(if casts_shadows { &parts } else { &[] }, block.light_position)?,
            lighting: [(slide.image, trilinear.clone()), (environment.image, trilinear)],
            draws: Vec::new(),
            settings,
            notes,
            block,
        };
        for part in &parts {
            let block = PartBlock {
                world_from_object: part.world_from_object,
                tiling: part.tiling,
                mirrors: part.mirrors,
                ..PartBlock::default()
            };
            self.add_draw(&mut plan, &sampling, Some(part.shape), Some(part), block)?;
        }
        if plan.settings.light_marker == Switch::On && plan.settings.has_effect(Key::LightMarker) {
            let radius = Vec3::splat(0.012 * block.light_position.distance(camera.eye));
            let world_from_object = Mat4::from_translation(block.light_position) * Mat4::from_scale(radius);
            self.add_draw(
                &mut plan,
                &sampling,
                Some(Shape::Sphere),
                None,
                PartBlock { world_from_object, is_bulb: true, ..PartBlock::default() },
            )?;
        }
        if plan.settings.scene != Scene::Flat {
            self.add_draw(&mut plan, &sampling, None, None, PartBlock::default())?;
        }
        Ok(plan)
    }

    fn add_draw(
        &mut self,
        plan: &mut PanePlan,
        sampling: &Sampling,
        shape: Option<Shape>,
        part: Option<&Part>,
        mut block: PartBlock,
    ) -> Result<()> {
        let mut maps = Vec::new();
        for (slot, key) in map_keys(&plan.settings, part) {
            let texture = self.texture(&key)?;
            block.texture_is_hdr |= slot == Slot::Color && texture.high_range;
            if texture.mips != key.mips && plan.settings.has_effect(Key::Mips) {
                plan.notes.push("Box-filtered mips: this device cannot blit the format".into());
            }
            if key.recipe.is_guess() {
                plan.notes.push("No height map: relief guessed from brightness".into());
            }
            plan.notes.extend(texture.notes);
            let sampler = self.sampler(&sampling.sampler(slot, texture.image.desc().format))?;
            maps.push((texture.image, sampler));
        }
        let shared = PipelineDesc {
            constants: uniforms::constants(&plan.settings),
            descriptors: DESCRIPTORS,
            color: Some(TILE_FORMAT),
            depth: Some(self.device.depth_format()),
            samples: plan.samples,
            ..PipelineDesc::default()
        };
        let pipeline = self.pipeline(&match shape {
            Some(shape) => PipelineDesc {
                vertex: shaders::SURFACE_VERT,
                fragment: Some(shaders::SURFACE_FRAG),
                vertices: Some(geometry::VERTICES),
                cull_back: shape != Shape::Square,
                ..shared
            },
            None => PipelineDesc {
                vertex: shaders::FULLSCREEN_VERT,
                fragment: Some(shaders::BACKDROP_FRAG),
                ..shared
            },
        })?;
        let geometry = shape.map(|shape| self.geometry(shape)).transpose()?;
        plan.draws.push(Draw { pipeline, geometry, block, maps });
        Ok(())
    }
}
