//! The textures that light and reflections read.

use super::plan::PanePlan;
use super::remap::Remap;
use super::shaders::Input;
use super::textures::{Texture, TextureKey};
use super::{Renderer, uniforms};
use crate::content::material::recipe::Recipe;
use crate::content::texels::Texels;
use crate::figure::schema::*;
use crate::gpu::SamplerDesc;
use anyhow::Result;
use ash::vk;

impl Renderer {
    pub(super) fn plan_lighting(&mut self, plan: &mut PanePlan, time: f64) -> Result<()> {
        let settings = plan.settings.clone();
        let is_mirror = settings.has_effect(Key::Reflectivity);
        let mut bound: Vec<(Input, Texture)> = Vec::new();
        if let Some(slide) = self.chosen_picture(&settings, Key::Slide)? {
            let [width, height] = slide.image.desc().size.map(|side| side as f32);
            plan.projector = uniforms::projector(&settings, time, width / height);
            plan.block.projector_from_world = plan.projector.clip_from_world(plan.block.near);
            bound.push((Input::Slide, slide));
        }
        bound.extend(
            self.chosen_picture(&settings, Key::Matcap)?.map(|matcap| (Input::FlatSurroundings, matcap)),
        );
        if settings.has_effect(Key::Environment) {
            let environment = self.environment(&settings.environment)?;
            plan.block.environment_is_hdr = environment.about.high_range;
            bound.push((Input::Environment, environment));
            let forms = match settings.reflection {
                Reflection::Latlong if is_mirror => vec![(Input::FlatSurroundings, Remap::LatLong)],
                Reflection::Sphere if is_mirror => vec![(Input::FlatSurroundings, Remap::MirrorBall)],
                _ => Vec::new(),
            };
            let blurred = [(Input::LightCubeMap, Remap::Irradiance), (Input::GlossyCube, Remap::Glossy)];
            for (input, form) in
                forms.into_iter().chain(blurred.into_iter().filter(|_| settings.light == Light::Environment))
            {
                bound.push((input, self.remapped_environment(&settings.environment, form)?));
            }
            let address = [vk::SamplerAddressMode::REPEAT, vk::SamplerAddressMode::CLAMP_TO_EDGE];
            plan.inputs.set_sampler(
                Input::RoundInU,
                self.sampler(&SamplerDesc { address, ..SamplerDesc::CLAMPED_TRILINEAR })?,
            );
        }
        if settings.has_effect(Key::LightCube) {
            bound.push((Input::LightCubeMap, self.environment(&settings.light_cube)?));
        }
        if let Some(ramp) =
            Recipe::of(&settings.ramp, Slot::Color, 0).filter(|_| settings.has_effect(Key::Ramp))
        {
            bound.push((Input::Ramp, self.ramp(ramp)?));
        }
        if settings.has_effect(Key::Volume) {
            bound.push((Input::Volume, self.volume(&settings.volume)?));
        }
        for (input, texture) in bound {
            plan.volume_is_grey |= input == Input::Volume && texture.about.is_grey;
            plan.inputs.set(input, &texture.image);
            plan.notes.extend(texture.about.notes);
        }
        if settings.has_effect(Key::ShadowBias) {
            let map = self.shadow_map(plan)?;
            plan.inputs.set(Input::ShadowCube, &map);
        }
        Ok(())
    }

    /// The 1D texture, if the pane reads it.
    pub fn ramp_texels(&mut self, plan: &PanePlan) -> Result<Option<Texels>> {
        let settings = &plan.settings;
        let has_own_colors = settings.has_effect(Key::Volume) && !plan.volume_is_grey;
        let is_read =
            settings.has_effect(Key::Ramp) && (settings.shading == Shading::Toon || !has_own_colors);
        let recipe = Recipe::of(&settings.ramp, Slot::Color, 0).filter(|_| is_read);
        recipe.map(|recipe| self.ramp(recipe).and_then(|ramp| self.read_level(&ramp, 0))).transpose()
    }

    /// The image that a setting names, if it has an effect.
    pub fn chosen_picture(&mut self, settings: &Settings, key: Key) -> Result<Option<Texture>> {
        let Value::Image(source) = settings.get(key) else { return Ok(None) };
        let recipe = Recipe::of(&source, Slot::Color, 0).filter(|_| settings.has_effect(key));
        recipe
            .map(|recipe| {
                self.texture(&TextureKey {
                    fills: true,
                    ..TextureKey::mipped(&recipe, Slot::Color, &Settings::default())
                })
            })
            .transpose()
    }
}
