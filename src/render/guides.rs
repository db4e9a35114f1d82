//! The parts that explain a picture, and the decal.

use super::part::Draw;
use super::plan::PanePlan;
use super::shaders::{self, Input, PartBlock};
use super::{Renderer, inputs, uniforms};
use crate::content::material::Material;
use crate::content::mesh::guides::Rods;
use crate::content::mesh::shapes::Shape;
use crate::content::scene::{Part, Role};
use crate::figure::camera::Camera;
use crate::figure::schema::{Key, Light, Scene, Settings, Shadow, Switch};
use crate::gpu::{Blend, Descriptor, PipelineDesc, SamplerDesc};
use anyhow::Result;
use glam::{Mat4, Vec3};

/// From the cube from -1 to 1, whose -z is the way that the decal is thrown.
fn decal_box(settings: &Settings) -> Mat4 {
    let eye = Vec3::from(settings.decal_position);
    let thrower =
        Camera { eye, target: eye + Vec3::from(settings.decal_direction), fov_degrees: 1.0, aspect: 1.0 };
    let (right, up) = thrower.right_and_up();
    let [x, y, z] = [right, up, -thrower.forward()].map(|axis| axis.extend(0.0));
    Mat4::from_cols(x, y, z, eye.extend(1.0))
        * Mat4::from_scale(Vec3::from(settings.decal_size).abs().max(Vec3::splat(1e-4)) / 2.0)
}

impl Renderer {
    pub(super) fn guides(&mut self, plan: &PanePlan) -> Result<Vec<Part>> {
        let (settings, mut rods, mut parts) = (&plan.settings, Rods::new(&plan.camera), Vec::new());
        let subjects = || plan.parts.iter().map(|(part, _)| part).filter(|part| part.role == Role::Subject);
        let shows_guides = settings.guides == Switch::On && settings.has_effect(Key::Guides);
        if shows_guides && settings.has_effect(Key::Slide) {
            rods.add_frustum(&plan.projector);
        }
        if shows_guides && settings.has_decal() {
            rods.add_box(decal_box(settings));
        }
        if shows_guides && settings.has_effect(Key::ProjectorSpace) {
            let whole_objects = subjects().take(if settings.scene == Scene::Mesh { 1 } else { usize::MAX });
            whole_objects.for_each(|part| rods.add_map_shape(settings.projector, part.world_from_unit()));
        }
        if settings.scene == Scene::Slice {
            rods.add_box(Mat4::IDENTITY);
        }
        for part in subjects()
            .filter(|_| settings.tangent_frames == Switch::On && settings.has_effect(Key::TangentFrames))
        {
            rods.add_tangent_frames(
                &*self.mesh(&part.mesh)?,
                part.world_from_object,
                0.34 * part.world_from_unit().x_axis.length(),
            );
        }
        if !rods.mesh.indices.is_empty() {
            parts.push(Part::new(Role::Guide, rods.mesh, Material::default(), Mat4::IDENTITY));
        }
        if settings.light_marker == Switch::On && settings.has_effect(Key::LightMarker) {
            let (mut material, place) = (Material::default(), plan.block.light_position);
            material.color = Vec3::from(settings.light_color.linear()).extend(1.0);
            parts.push(Part::new(
                Role::Guide,
                Shape::Sphere,
                material,
                Mat4::from_translation(place)
                    * Mat4::from_scale(Vec3::splat(0.012 * place.distance(plan.camera.eye))),
            ));
        }
        parts.iter_mut().for_each(|part| part.material.is_double_sided = true);
        Ok(parts)
    }

    pub(super) fn plan_decal(&mut self, plan: &mut PanePlan) -> Result<Option<Draw>> {
        let Some(picture) = self.chosen_picture(&plan.settings, Key::Decal)? else { return Ok(None) };
        let mut draw = self.plan_backdrop(plan);
        draw.inputs.set(Input::ColorMap, &picture.image);
        draw.inputs.set_sampler(Input::ColorMap, self.sampler(&SamplerDesc::CLAMPED_TRILINEAR)?);
        let shadow = if plan.settings.has_effect(Key::ShadowBias) { Shadow::Map } else { Shadow::None };
        // A decal has no second uv to read a light map with.
        let settings = Settings {
            shadow,
            light: if plan.settings.light == Light::Lightmap { Light::Point } else { plan.settings.light },
            ..plan.settings.clone()
        };
        plan.notes.extend(
            (plan.uses_stencil() && shadow == Shadow::None)
                .then(|| "A decal takes only a shadow map's shadows".into()),
        );
        draw.pipeline = PipelineDesc {
            fragment: Some(shaders::DECAL_FRAG),
            constants: uniforms::constants(&settings, 0),
            descriptors: inputs::descriptors_with(Descriptor::Texture),
            blend: Blend::Premultiplied,
            depth: None,
            ..draw.pipeline
        };
        draw.block = PartBlock { unit_from_world: decal_box(&settings).inverse(), ..draw.block };
        Ok(Some(draw))
    }
}
