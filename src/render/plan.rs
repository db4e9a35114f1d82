//! Gathering all that a figure's panes need on the GPU, and settling what each will really use.

use super::compressed::Blocks;
use super::inputs::Inputs;
use super::own_filter::OwnFilter;
use super::part::{self, Draw};
use super::samplers::Sampling;
use super::shaders::{Input, PaneBlock};
use super::{Renderer, dress, uniforms};
use crate::content::scene::{self, Part};
use crate::content::texels::atlas::GALLERY;
use crate::figure::camera::Camera;
use crate::figure::fit::Fit;
use crate::figure::label::{self, Label, counted};
use crate::figure::schema::*;
use crate::figure::{Figure, Pane, Placement};
use crate::gpu::{ImageDesc, SamplerDesc};
use anyhow::{Result, ensure};
use ash::vk;
use std::sync::Arc;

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
    pub parts: Vec<(Part, Settings)>,
    pub fit: Option<Fit>,
    pub camera: Camera,
    /// Each part's compressed map, by the part's number.
    pub compressed: Vec<(usize, Arc<Blocks>)>,
    /// That of the first map that it reads.
    pub sampler: Option<SamplerDesc>,
    pub own_filter: Option<Arc<OwnFilter>>,
    pub(super) projector: Camera,
    pub(super) volume_is_grey: bool,
    /// The first map of the kind that `compression` is about.
    pub(super) compressible: Option<ImageDesc>,
    pub(super) notes: Vec<String>,
    pub(super) samples: u32,
    pub(super) depth_format: vk::Format,
    pub(super) block: PaneBlock,
    pub(super) draws: Vec<Draw>,
    /// Drawn in a pass of its own, which reads the depth.
    pub(super) decal: Option<Draw>,
    /// Those that all its draws share.
    pub(super) inputs: Inputs,
}

impl Plan {
    /// The same pixels, each as a square of this side.
    pub fn enlarge(&mut self, factor: u32) -> Result<()> {
        const LONGEST_SIDE: u32 = 16384;
        self.size = self.size.map(|side| side * factor);
        ensure!(
            factor == 1 || self.size.iter().all(|side| *side <= LONGEST_SIDE),
            "an enlarged picture can have {LONGEST_SIDE} pixels a side; enlarge it less"
        );
        for (placement, pane) in &mut self.panes {
            *placement =
                Placement { view: placement.view.scaled(factor), shown: placement.shown.scaled(factor) };
            pane.settings.pixel_size *= factor as i32;
        }
        Ok(())
    }
}

impl PanePlan {
    /// What shows round a diagram, and where a grid has no pane.
    pub fn ground(&self) -> [u8; 4] {
        match self.settings.backdrop {
            Backdrop::White => [255; 4],
            Backdrop::Transparent => [0; 4],
            Backdrop::Plain | Backdrop::Environment => [30, 35, 46, 255],
        }
    }

    pub fn pixel_size(&self) -> u32 {
        self.settings.pixel_size as u32
    }

    /// Whether its picture comes straight from the GPU.
    pub fn is_drawn(&self) -> bool {
        !self.settings.view.is_heat_map() && !self.settings.view.is_diagram()
            || !self.settings.has_effect(Key::View)
    }

    pub(super) fn uses_stencil(&self) -> bool {
        matches!(self.settings.shadow, Shadow::Planar | Shadow::Volume)
            && self.settings.has_effect(Key::Shadow)
    }

    /// How many draws its surfaces take, and how often their colour textures must be bound anew.
    pub fn draws_and_binds(&self) -> [usize; 2] {
        let surfaces: Vec<_> = self.draws.iter().filter(|draw| draw.is_surface()).collect();
        let changes = surfaces
            .windows(2)
            .filter(|pair| !pair[0].inputs.image(Input::ColorMap).is(pair[1].inputs.image(Input::ColorMap)));
        [surfaces.len(), surfaces.len().min(1) + changes.count()]
    }

    fn facts(&self, is_beside_compressed: bool) -> String {
        match self.compressed.first() {
            Some((_, blocks)) => format!(
                "{} · {} bits a texel · {:.1} dB",
                label::memory(blocks.bytes.len()),
                blocks.bits_per_texel(),
                blocks.psnr_db
            ),
            None if let Some(map) = self.compressible.filter(|_| is_beside_compressed) => {
                format!(
                    "{} · {} bits a texel",
                    label::memory(map.bytes(map.size)),
                    map.bytes([120, 120]) * 8 / (120 * 120)
                )
            }
            None if self.settings.scene == Scene::Gallery => {
                let [draws, binds] = self.draws_and_binds().map(|count| count as i64);
                format!(
                    "{} textures · {} · {}",
                    GALLERY.len(),
                    counted(draws, "draw"),
                    counted(binds, "bind")
                )
            }
            None => String::new(),
        }
    }
}

impl Renderer {
    pub fn plan(&mut self, figure: &Figure, size: [u32; 2]) -> Result<Plan> {
        let figure = &figure.swept();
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
            label.facts = pane.facts(panes.iter().any(|(_, other)| !other.compressed.is_empty()));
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
        self.check_interrupt()?;
        let chosen = pane.settings();
        let model = (chosen.scene == Scene::Mesh).then(|| self.model(&chosen.mesh)).transpose()?;
        let fit = model.as_ref().map(|model| model.fit);
        let mut plan =
            self.empty_plan(&fit.map_or(pane.clone(), |fit| pane.fitted(&fit)), size, time, fit)?;
        plan.notes.extend(model.iter().flat_map(|model| model.warnings.clone()));

        plan.notes.extend(fit.iter().flat_map(|fit| pane.idle_on(fit)));
        if fit.is_some_and(|fit| !fit.has_uv) && plan.settings.projector == Projector::Mesh {
            plan.notes.push("This mesh has no uv; choose another projector".into());
        }

        let parts_at = |time| scene::parts(pane, plan.camera.aspect, time, model.as_deref());
        let mut parts = parts_at(time);
        change(&mut parts);
        let is_baked = plan.settings.has_effect(Key::LightmapSize);
        let light_maps = if is_baked {
            self.light_maps(&mut parts, &parts_at(0.0), pane, &plan.settings)?
        } else {
            Vec::new()
        };
        for mut part in parts {
            let mut own = dress::settings_for(&part, pane, &plan.settings);
            self.dress_maps(&mut part, &mut own, pane, time)?;
            self.dress_mesh(&mut part, &mut own, &plan.camera, time, &mut plan.notes)?;
            plan.parts.push((part, own));
        }
        self.load_textures(
            plan.parts.iter().flat_map(|(part, own)| part::map_keys(part, own)).map(|(_, key)| key),
        )?;
        self.plan_lighting(&mut plan, time)?;
        for guide in self.guides(&plan)? {
            let own = dress::settings_for(&guide, pane, &plan.settings);
            plan.parts.push((guide, own));
        }

        for number in 0..plan.parts.len() {
            let mut draw = self.plan_part(&mut plan, pane, number)?;
            light_maps.get(number).into_iter().for_each(|map| draw.inputs.set(Input::Lightmap, map));
            plan.draws.push(draw);
        }
        if plan.settings.reflection == Reflection::Dynamic && plan.settings.has_effect(Key::Reflectivity) {
            self.draw_dynamic_cubes(&mut plan, pane, time)?;
        }
        if plan.uses_stencil() {
            self.add_stencil_shadows(&mut plan)?;
            if plan.parts.iter().any(|(part, own)| part.casts_shadows() && own.alpha != Alpha::Opaque) {
                plan.notes.push("Only a shadow map follows a cut-out's outline".into());
            }
        }
        if plan.settings.shows_environment() {
            plan.draws.push(self.plan_backdrop(&plan));
        }
        plan.decal = self.plan_decal(&mut plan)?;
        // What blends goes last, from the back.
        let distance = |draw: &Draw| {
            draw.geometry.as_ref().map_or(0.0, |geometry| {
                draw.block.world_from_object.transform_point3(geometry.centre).distance(plan.camera.eye)
            })
        };
        let order = |draw: &Draw| if draw.is_blended { -distance(draw) } else { f32::MIN };
        plan.draws.sort_by(|a, b| order(a).total_cmp(&order(b)));
        note_own_samplers(&mut plan, pane);
        let compresses =
            plan.settings.compression != Compression::None && plan.settings.has_effect(Key::Compression);
        if compresses && fit.is_some() && plan.compressed.is_empty() {
            plan.notes.push("Not compressed: the mesh has no such map".into());
        }
        Ok(plan)
    }

    /// With its camera, and with its settings changed to what the scene and the device can do.
    fn empty_plan(&mut self, pane: &Pane, size: [u32; 2], time: f64, fit: Option<Fit>) -> Result<PanePlan> {
        let mut settings = pane.settings();
        let camera = pane.camera(size[0] as f32 / size[1] as f32).moved(&settings, time);
        let mut notes = Vec::new();
        Sampling::settle(&self.device, &mut settings, &mut notes);
        if settings.storage == Storage::Bindless
            && settings.has_effect(Key::Storage)
            && !self.device.features.bindless
        {
            settings.storage = Storage::Array;
            notes.push("Not bindless: this device has no descriptor indexing".into());
        }
        if settings.relief == Relief::Displacement
            && settings.scene.is_exact()
            && settings.has_effect(Key::Relief)
        {
            settings.relief = Relief::Occlusion;
            notes.push("Not displacement: this scene has no mesh to displace".into());
        }
        // The only edge in an exact scene is a level horizon.
        let has_edges =
            !settings.scene.is_exact() || [settings.light_marker, settings.guides].contains(&Switch::On);
        let mut plan = PanePlan {
            size,
            samples: if has_edges || settings.alpha.needs_multisampling() || settings.has_decal() {
                4
            } else {
                1
            },
            depth_format: self.device.depth_format(),
            block: uniforms::pane_block(&settings, &camera, size, time, fit.map_or(1.0, |fit| fit.radius())),
            projector: uniforms::projector(&settings, time, 1.0),
            inputs: self.blank_inputs()?,
            volume_is_grey: false,
            sampler: None,
            compressible: None,
            own_filter: None,
            draws: Vec::new(),
            decal: None,
            parts: Vec::new(),
            compressed: Vec::new(),
            settings,
            camera,
            notes,
            fit,
        };
        if plan.uses_stencil() {
            plan.depth_format = self.device.stencil_format();
        }
        Ok(plan)
    }
}

/// The label names the pane's filter, so it must say when a file's samplers overrule that.
fn note_own_samplers(plan: &mut PanePlan, pane: &Pane) {
    let mut samplers = plan.parts.iter().filter_map(|(part, _)| part.material.map(Slot::Color)?.sampler);
    if !pane.has_chosen(Key::Filter)
        && samplers.any(|own| own.nearest != [false; 2] || own.blends_mips != Some(true))
    {
        plan.notes.push("The file's own filters hold until you choose one".into());
    }
}
