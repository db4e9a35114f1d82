//! Gathering all that a figure's panes need on the GPU, and settling what each will really use.

use super::inputs::Inputs;
use super::part::{self, Draw};
use super::samplers::Sampling;
use super::shaders::{Input, PaneBlock};
use super::textures::TextureKey;
use super::{Renderer, uniforms};
use crate::content::material::Material;
use crate::content::recipe::Recipe;
use crate::content::scene::{self, Part, Shape};
use crate::figure::fit::Fit;
use crate::figure::label::{self, Label};
use crate::figure::schema::{Key, Scene, Settings, Shading, Shadow, Slot, Switch};
use crate::figure::{Figure, Pane, Placement};
use anyhow::{Result, ensure};
use glam::{Mat4, Vec3};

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
    pub(super) notes: Vec<String>,
    pub(super) samples: u32,
    pub(super) block: PaneBlock,
    pub(super) draws: Vec<Draw>,
    /// Those that all its draws share.
    pub(super) inputs: Inputs,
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
        let chosen = pane.settings();
        let model = (chosen.scene == Scene::Mesh).then(|| self.model(&chosen.mesh)).transpose()?;
        let fit = model.as_ref().map(|model| model.fit);
        let fitted = fit.map_or(pane.clone(), |fit| pane.fitted(&fit));
        let (mut settings, camera) = (fitted.settings(), fitted.camera(size[0] as f32 / size[1] as f32));
        let mut notes = model.iter().flat_map(|model| model.warnings.clone()).collect();
        Sampling::settle(&self.device, &mut settings, &mut notes);

        let mut parts = scene::parts(pane, &camera, time, model.as_deref());
        change(&mut parts);
        let parts: Vec<_> = parts
            .into_iter()
            .map(|part| (part::settings_for(&part, pane, &settings), part))
            .map(|(own, part)| (part, own))
            .collect();
        self.load_textures(
            parts.iter().flat_map(|(part, own)| part::map_keys(part, own)).map(|(_, key)| key),
        )?;

        let mut plan = PanePlan {
            size,
            // The only edge in an exact scene is a level horizon.
            samples: if settings.scene.is_exact() && settings.light_marker == Switch::Off { 1 } else { 4 },
            block: uniforms::pane_block(&settings, &camera, size, time, fit.map_or(1.0, |fit| fit.radius())),
            inputs: self.blank_inputs()?,
            draws: Vec::new(),
            parts,
            settings,
            notes,
            fit,
        };
        self.plan_lighting(&mut plan, time)?;
        for (number, (part, own)) in (0..).zip(plan.parts.clone()) {
            let mut draw = self.plan_part(&mut plan, pane, &part, own)?;
            draw.block.number = number;
            plan.draws.push(draw);
        }
        if plan.settings.light_marker == Switch::On && plan.settings.has_effect(Key::LightMarker) {
            self.add_bulb(&mut plan)?;
        }
        if plan.settings.has_backdrop() {
            plan.draws.push(self.plan_backdrop(&plan));
        }
        // What blends goes last, from the back.
        let distance = |draw: &Draw| {
            draw.geometry.as_ref().map_or(0.0, |geometry| {
                draw.block.world_from_object.transform_point3(geometry.centre).distance(camera.eye)
            })
        };
        let order = |draw: &Draw| if draw.pipeline.keeps_depth { -distance(draw) } else { f32::MIN };
        plan.draws.sort_by(|a, b| order(a).total_cmp(&order(b)));
        note_own_samplers(&mut plan, pane);
        Ok(plan)
    }

    fn plan_lighting(&mut self, plan: &mut PanePlan, time: f64) -> Result<()> {
        let settings = &plan.settings;
        if let Some(recipe) =
            Recipe::of(&settings.slide, Slot::Color, 0).filter(|_| settings.has_effect(Key::Slide))
        {
            let slide = self.texture(&TextureKey::mipped(&recipe, Slot::Color, &Settings::default()))?;
            let [width, height] = slide.image.desc().size.map(|side| side as f32);
            plan.block.projector_from_world =
                uniforms::projector(settings, time, width / height).clip_from_world(plan.block.near);
            plan.inputs.set(Input::Slide, &slide.image);
            plan.notes.extend(slide.about.notes);
        }
        if settings.has_effect(Key::Environment) {
            let environment = self.environment(&settings.environment)?;
            plan.block.environment_is_hdr = environment.about.high_range;
            plan.inputs.set(Input::Environment, &environment.image);
            plan.notes.extend(environment.about.notes);
        }
        if settings.shadow != Shadow::None && settings.has_effect(Key::Shadow) && !settings.scene.is_exact() {
            let map = self.shadow_map(&plan.parts, plan.block.light_position, plan.block.shadow_near)?;
            plan.inputs.set(Input::ShadowCube, &map);
        }
        Ok(())
    }

    fn add_bulb(&mut self, plan: &mut PanePlan) -> Result<()> {
        let radius = Vec3::splat(0.012 * plan.block.light_position.distance(plan.block.eye));
        let mut material = Material::default();
        material.color = Vec3::from(plan.settings.light_color.linear()).extend(1.0);
        let bulb = Part::scenery(
            Shape::Sphere,
            material,
            Mat4::from_translation(plan.block.light_position) * Mat4::from_scale(radius),
        );
        let mut draw = self.plan_part(
            plan,
            &Pane::default(),
            &bulb,
            Settings { shading: Shading::Unlit, ..Settings::default() },
        )?;
        draw.block.number = i32::MAX;
        plan.draws.push(draw);
        Ok(())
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
