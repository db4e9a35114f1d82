//! Gathering all that a figure's panes need on the GPU, and settling what each will really use.

use super::draw::TILE_FORMAT;
use super::geometry::{self, Geometry};
use super::samplers::Sampling;
use super::shaders::{self, PaneBlock, PartBlock};
use super::textures::{Texture, TextureKey};
use super::{Renderer, uniforms};
use crate::content::recipe::Recipe;
use crate::content::scene::{self, Part, Shape};
use crate::content::tables;
use crate::figure::label::{self, Label};
use crate::figure::schema::{Filter, Key, Scene, Settings, Shadow, Slot, Source, Switch};
use crate::figure::{Figure, Pane, Placement};
use crate::gpu::{Descriptor, Image, PipelineDesc, Sampler, SamplerDesc};
use anyhow::{Result, ensure};
use glam::{Mat4, Vec3};

/// As `shaders/common/inputs.glsl` binds them.
pub const DESCRIPTORS_WITH_RECORD: &[Descriptor] = {
    use Descriptor::{DepthCompare, Storage, Texture as T, Uniform};
    &[Uniform, Uniform, Uniform, DepthCompare, T, T, T, T, T, T, T, T, Storage]
};
const DESCRIPTORS: &[Descriptor] = DESCRIPTORS_WITH_RECORD.split_last().unwrap().1;

pub struct Plan {
    pub size: [u32; 2],
    pub panes: Vec<(Placement, PanePlan)>,
    pub labels: Vec<Label>,
}

pub struct PanePlan {
    /// Of the whole view, in the pane's own pixels.
    pub size: [u32; 2],
    /// As really used.
    pub settings: Settings,
    pub parts: Vec<Part>,
    notes: Vec<String>,
    pub(super) samples: u32,
    pub(super) block: PaneBlock,
    pub(super) draws: Vec<Draw>,
    /// The textures that all its draws share.
    pub(super) inputs: Vec<(Image, Sampler)>,
    pub(super) shadow_map: Image,
}

pub struct Draw {
    pub pipeline: PipelineDesc,
    /// The backdrop has none.
    pub geometry: Option<Geometry>,
    pub block: PartBlock,
    pub inputs: Vec<(Image, Sampler)>,
}

impl PanePlan {
    pub fn pixel_size(&self) -> u32 {
        self.settings.pixel_size as u32
    }

    /// Whether its picture comes straight from the GPU.
    pub fn is_drawn(&self) -> bool {
        !self.settings.view.is_heat_map() && !self.settings.view.is_diagram() || self.parts.is_empty()
    }
}

/// The texture for each of a part's maps, in the order of their bindings. One that the settings
/// never read is not loaded.
fn map_keys(settings: &Settings, part: Option<&Part>) -> [(Slot, TextureKey); 4] {
    [Slot::Color, Slot::Normal, Slot::Height, Slot::Roughness].map(|slot| match part {
        Some(part) if settings.reads(slot) => (slot, TextureKey::mipped(part.maps.get(slot), settings)),
        _ => (slot, TextureKey::plain(Recipe::WHITE)),
    })
}

impl Renderer {
    pub fn plan(&mut self, figure: &Figure, size: [u32; 2]) -> Result<Plan> {
        figure.check()?;
        let limits = &self.device.limits;
        let limit = limits.max_viewport_dimensions.into_iter().fold(limits.max_image_dimension2_d, u32::min);
        let [width, height] = size;
        ensure!(
            width.max(height) <= limit,
            "{width}x{height} is past the limit of {}; ask for at most {limit} pixels a side",
            self.device.name
        );

        let mut panes = Vec::new();
        for (pane, placement) in figure.panes.iter().zip(figure.placements(size)) {
            let own_size =
                placement.view.size().map(|side| side.div_ceil(pane.settings().pixel_size as u32).max(1));
            panes.push((placement, self.plan_pane(pane, own_size, figure.time)?));
        }
        let used: Vec<_> = panes.iter().map(|(_, pane)| pane.settings.clone()).collect();
        let mut labels = label::labels(figure, &used);
        for (label, (_, pane)) in labels.iter_mut().zip(&panes) {
            pane.notes.iter().for_each(|note| label.note(note));
        }
        Ok(Plan { size, panes, labels })
    }

    pub fn plan_pane(&mut self, pane: &Pane, size: [u32; 2], time: f64) -> Result<PanePlan> {
        self.plan_parts(pane, size, time, |_| {})
    }

    /// `change` may alter what the scene holds.
    pub fn plan_parts(
        &mut self,
        pane: &Pane,
        size: [u32; 2],
        time: f64,
        change: impl FnOnce(&mut Vec<Part>),
    ) -> Result<PanePlan> {
        let mut settings = pane.settings();
        let mut notes = Vec::new();
        let sampling = Sampling::settle(&self.device, &mut settings, &mut notes);
        let camera = pane.camera(size[0] as f32 / size[1] as f32);
        let mut parts = scene::parts(&settings, &camera, time);
        change(&mut parts);
        self.load_textures(
            parts.iter().flat_map(|part| map_keys(&settings, Some(part))).map(|(_, key)| key),
        )?;

        let if_used =
            |key, source: &Source| if settings.has_effect(key) { source.clone() } else { Source::Auto };
        let slide = Recipe::Load(if_used(Key::Slide, &settings.slide), Slot::Color);
        let slide = self.texture(&TextureKey::mipped(&slide, &Settings::default()))?;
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
            size,
            // The only edge in an exact scene is a level horizon.
            samples: if settings.scene.is_exact() && settings.light_marker == Switch::Off { 1 } else { 4 },
            shadow_map: self.shadow_map(if casts_shadows { &parts } else { &[] }, block.light_position)?,
            inputs: vec![(slide.image, trilinear.clone()), (environment.image, trilinear)],
            draws: Vec::new(),
            parts: Vec::new(),
            settings,
            notes,
            block,
        };
        for part in &parts {
            let block = PartBlock {
                world_from_object: part.world_from_object,
                tiling: part.tiling,
                mirrors: part.mirrors,
                is_ground: plan.settings.scene == Scene::Ground,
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
        Ok(PanePlan { parts, ..plan })
    }

    /// The rip-map or the summed-area table of a colour map.
    pub fn table(&mut self, filter: Filter, color: &Recipe) -> Result<Texture> {
        let longest = tables::LONGEST_SIDE.min(self.device.limits.max_image_dimension2_d / 2);
        let make = if filter == Filter::Ripmap { Recipe::RipmapOf } else { Recipe::SumsOf };
        self.texture(&TextureKey::plain(make(color.clone().into(), longest)))
    }

    fn add_draw(
        &mut self,
        plan: &mut PanePlan,
        sampling: &Sampling,
        shape: Option<Shape>,
        part: Option<&Part>,
        mut block: PartBlock,
    ) -> Result<()> {
        let settings = &plan.settings;
        block.number = plan.draws.len() as i32;
        let mut inputs = Vec::new();
        for (slot, key) in map_keys(settings, part) {
            let texture = self.texture(&key)?;
            block.texture_is_hdr |= slot == Slot::Color && texture.high_range;
            if key.mips.is_some_and(|asked| asked != texture.mips) && settings.has_effect(Key::Mips) {
                plan.notes.push("Box-filtered mips: this device cannot blit the format".into());
            }
            if key.recipe.is_guess() {
                plan.notes.push("No height map: relief guessed from brightness".into());
            }
            plan.notes.extend(texture.notes);
            let sampler = self.sampler(&sampling.sampler(slot, texture.image.desc().format))?;
            inputs.push((texture.image, sampler));
        }
        for filter in [Filter::Ripmap, Filter::SummedArea] {
            let used = part.filter(|_| settings.filter == filter && settings.reads(Slot::Color));
            let table = self.table(filter, used.map_or(&Recipe::WHITE, |part| &part.maps.color))?;
            if used.is_some() && inputs[0].0.desc().size.iter().any(|side| *side > tables::LONGEST_SIDE) {
                plan.notes.push(format!("Built from a copy of {} texels a side", tables::LONGEST_SIDE));
            }
            if used.is_some() && (settings.reads(Slot::Normal) || settings.reads(Slot::Roughness)) {
                plan.notes.push("For colour only; the other maps are trilinear".into());
            }
            block.table_unit = table.unit;
            inputs.push((table.image, self.sampler(&SamplerDesc::CLAMPED_NEAREST)?));
        }
        let shared = PipelineDesc {
            constants: uniforms::constants(settings),
            descriptors: DESCRIPTORS,
            color: Some(TILE_FORMAT),
            depth: Some(self.device.depth_format()),
            samples: plan.samples,
            ..PipelineDesc::default()
        };
        let pipeline = match shape {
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
                constants: uniforms::backdrop_constants(settings),
                ..shared
            },
        };
        let geometry = shape.map(|shape| self.geometry(shape)).transpose()?;
        plan.draws.push(Draw { pipeline, geometry, block, inputs });
        Ok(())
    }
}
