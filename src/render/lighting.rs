//! The textures that light and reflections read.

use super::plan::PanePlan;
use super::remap::Remap;
use super::shaders::Input;
use super::textures::{self, Texture, TextureKey};
use super::{Renderer, draw, uniforms};
use crate::content::bake::{self, Lamp, Surface};
use crate::content::edits::{Edit, Form};
use crate::content::recipe::Recipe;
use crate::content::resample;
use crate::content::scene::{Part, Role};
use crate::figure::camera::Camera;
use crate::figure::schema::*;
use crate::figure::{Pane, Rect};
use crate::gpu::{Area, Attachment, Image, ImageDesc, PipelineDesc, SamplerDesc, Shape, Usage};
use anyhow::Result;
use ash::vk;
use glam::{Mat4, Vec3};

/// Each part with the side of its map, and its colour.
pub type BakeKey = (Lamp, Vec<(Form, Mat4, u32, Recipe, glam::Vec4)>);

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

    /// Gives each part a second uv, and returns its light map. `at_rest` are the parts as they were
    /// when the clock stood at zero, which is when the light was baked.
    pub(super) fn light_maps(
        &mut self,
        parts: &mut [Part],
        at_rest: &[Part],
        settings: &Settings,
    ) -> Result<Vec<Image>> {
        let (position, target) = (Vec3::from(settings.light_position), Vec3::from(settings.light_target));
        let lamp = Lamp {
            position,
            distance: position.distance(target),
            color: Vec3::from(settings.light_color.linear()) * settings.light_intensity,
            ambient: settings.ambient,
        };
        let mut key: BakeKey = (lamp, Vec::new());
        for (part, still) in parts.iter_mut().zip(at_rest) {
            let side = settings.lightmap_size as u32 * if part.role == Role::Floor { 2 } else { 1 };
            part.form.edit(Edit::SecondUv(side));
            key.1.push((
                part.form.clone(),
                still.world_from_object,
                side,
                part.material.recipe(Slot::Color).clone(),
                part.material.color,
            ));
        }
        if let Some(known) = self.loaded.light_maps.get(&key) {
            return Ok(known);
        }
        crate::content::files::report_progress(Some(("Baking the light".into(), 1.0)));
        let mut surfaces = Vec::new();
        for (form, world_from_object, side_texels, color, tint) in &key.1 {
            let albedo = (resample::box_filter(&color.make()?, [1, 1]).get(0, 0) * *tint).truncate();
            surfaces.push(Surface {
                mesh: self.mesh(form)?,
                world_from_object: *world_from_object,
                albedo,
                side_texels: *side_texels,
            });
        }
        let upload = |map| {
            Ok(textures::from_levels(&self.device, vec![map], &TextureKey::plain(Recipe::WHITE))
                .upload(&self.device)?
                .image)
        };
        let maps = bake::light_maps(&surfaces, lamp).into_iter().map(upload).collect::<Result<_>>()?;
        Ok(self.loaded.light_maps.insert(key, maps))
    }

    /// Gives each subject a cube map of all else, drawn from its middle.
    pub(super) fn draw_dynamic_cubes(&mut self, plan: &mut PanePlan, pane: &Pane, time: f64) -> Result<()> {
        const SIDE: u32 = 384;
        // In the order of a cube's faces, whose z is the world's turned round.
        const LOOKING: [Vec3; 6] = [Vec3::X, Vec3::NEG_X, Vec3::Y, Vec3::NEG_Y, Vec3::NEG_Z, Vec3::Z];
        let mut plain = pane.clone();
        plain.set(Key::Reflection, Reflection::None);
        plain.set(Key::Backdrop, Backdrop::Environment);
        [Key::View, Key::Guides, Key::TangentFrames].into_iter().for_each(|key| plain.reset(key));
        let mut others = self.plan_pane(&plain, [SIDE; 2], time)?;
        let (all, depth) = (
            others.draws.clone(),
            self.scratch_image(ImageDesc::new([SIDE; 2], others.depth_format, Usage::Transient))?,
        );
        let mut last = None;
        for (number, (part, _)) in (0..).zip(&plan.parts).filter(|(_, (part, _))| part.role == Role::Subject)
        {
            // A mesh's pieces are one object, and share a cube.
            let is_whole = plan.settings.scene == Scene::Mesh;
            let is_own = |other: i32| {
                other == number
                    || is_whole
                        && plan.parts.get(other as usize).is_some_and(|(part, _)| part.role == Role::Subject)
            };
            let cube = match last.take().filter(|_| is_whole) {
                Some(shared) => shared,
                None => {
                    others.draws = all
                        .iter()
                        .filter(|draw| !draw.is_surface() || !is_own(draw.block.number))
                        .cloned()
                        .collect();
                    let pipelines =
                        self.pipelines_for(&others, |desc| PipelineDesc { samples: 1, ..desc.clone() })?;
                    let desc = ImageDesc::new([SIDE; 2], draw::TILE_FORMAT, Usage::Target).with_mips();
                    let cube = Image::new(&self.device, ImageDesc { shape: Shape::Cube, ..desc })?;
                    self.device.run(|commands| {
                        for (layer, looking) in (0..).zip(LOOKING) {
                            uniforms::aim(
                                &mut others.block,
                                &Camera {
                                    eye: part.centre(),
                                    target: part.centre() + looking,
                                    fov_degrees: 90.0,
                                    aspect: 1.0,
                                },
                            );
                            others.block.wants_radiance = true;
                            let attachments = [
                                Attachment { layer, ..Attachment::cleared(&cube) },
                                Attachment::cleared(&depth),
                            ];
                            commands.pass(&attachments, Area::of_size([SIDE; 2]), |pass| {
                                draw::draw_all(
                                    pass,
                                    &others,
                                    &others.draws,
                                    Rect::of_size([SIDE; 2]),
                                    &pipelines,
                                    None,
                                )
                            })?;
                        }
                        commands.blit_mip_chain(&cube);
                        Ok(())
                    })?;
                    cube
                }
            };
            plan.draws
                .iter_mut()
                .filter(|draw| draw.block.number == number)
                .for_each(|draw| draw.inputs.set(Input::Environment, &cube));
            last = Some(cube);
        }
        Ok(())
    }
}
