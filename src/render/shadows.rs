//! Drawing the shadow map: the scene's depth in every direction from the light.

use super::plan::PanePlan;
use super::remap::Remap;
use super::shaders::{self, CasterBlock};
use super::textures::{Texture, TextureKey};
use super::{Renderer, dress, geometry};
use crate::content::edits::MeshRecipe;
use crate::content::scene::Part;
use crate::figure::schema::{Alpha, Settings, Slot};
use crate::gpu::{
    Area, Attachment, Descriptor, Image, ImageDesc, PipelineDesc, Resource, SamplerDesc, Shape, Usage,
};
use anyhow::Result;
use ash::vk;
use glam::{Mat3, Mat4};

/// The side of a face; and each caster, with the texture that cuts it out if one does.
pub type ShadowKey = (u32, Vec<(MeshRecipe, CasterBlock, Option<TextureKey>)>);

impl Renderer {
    pub(super) fn shadow_map(&mut self, plan: &PanePlan) -> Result<Image> {
        let caster = |(part, own): &(Part, Settings)| {
            // The uv of what is opaque does not matter, and must not make the map seem new.
            let time = if own.alpha == Alpha::Opaque { 0.0 } else { plan.block.time.into() };
            let uv = dress::pane_from_mesh(part, own, time);
            let uv = Mat3::from(part.material.map(Slot::Color).map_or(uv, |map| map.transform * uv));
            let block = CasterBlock {
                light_from_object: Mat4::from_translation(-plan.block.light_position)
                    * part.world_from_object,
                uv_matrix: Mat4::from_cols(
                    uv.x_axis.extend(0.0),
                    uv.y_axis.extend(0.0),
                    glam::Vec4::Z,
                    uv.z_axis.extend(1.0),
                ),
                near: plan.block.shadow_near,
                cutoff: own.alpha_cutoff,
                face: 0,
            };
            (
                part.mesh.clone(),
                block,
                (own.alpha != Alpha::Opaque)
                    .then(|| TextureKey::mipped(part.material.recipe(Slot::Color), Slot::Color, own)),
            )
        };
        // The floor is in it too, as it would be in a game, so that too little bias shows.
        let casters =
            plan.parts.iter().filter(|(part, _)| part.role != crate::content::scene::Role::Guide).map(caster);
        let key: ShadowKey = (plan.settings.shadow_resolution as u32, casters.collect());
        if let Some(known) = self.loaded.shadow_maps.get(&key) {
            return Ok(known);
        }
        let desc = ImageDesc {
            shape: Shape::Cube,
            ..ImageDesc::new([key.0; 2], self.device.depth_format(), Usage::Target)
        };
        let image = Image::new(&self.device, desc)?;
        let repeating = self.sampler(&SamplerDesc {
            address: [vk::SamplerAddressMode::REPEAT; 2],
            ..SamplerDesc::CLAMPED_TRILINEAR
        })?;
        let mut draws = Vec::new();
        for (form, block, cut_out) in &key.1 {
            let pipeline = PipelineDesc {
                vertex: shaders::SHADOW_VERT,
                fragment: cut_out.is_some().then_some(shaders::SHADOW_FRAG),
                descriptors: if cut_out.is_some() {
                    &[Descriptor::Uniform, Descriptor::Texture]
                } else {
                    &[Descriptor::Uniform]
                },
                vertices: Some(geometry::POSITION_AND_UV),
                depth: Some(desc.format),
                ..PipelineDesc::default()
            };
            draws.push((
                self.pipeline(&pipeline)?,
                self.geometry(form)?,
                block,
                cut_out.as_ref().map(|key| self.texture(key)).transpose()?,
            ));
        }
        self.device.run(|commands| {
            (0..6).try_for_each(|layer| {
                commands.pass(
                    &[Attachment { layer, ..Attachment::cleared(&image) }],
                    Area::of_size(desc.size),
                    |pass| {
                        for (pipeline, geometry, block, cut_out) in &draws {
                            let block = CasterBlock { face: layer as i32, ..**block }.bytes();
                            let resources: Vec<_> = [Resource::Uniform(&block)]
                                .into_iter()
                                .chain(
                                    cut_out
                                        .iter()
                                        .map(|texture| Resource::Texture(&texture.image, &repeating)),
                                )
                                .collect();
                            pass.bind(pipeline, &resources)?.draw(&geometry.vertices, &geometry.indices);
                        }
                        Ok(())
                    },
                )
            })
        })?;
        Ok(self.loaded.shadow_maps.insert(key, image))
    }

    pub fn shadow_distances(&mut self, plan: &PanePlan) -> Result<Texture> {
        let map = self.shadow_map(plan)?;
        self.remapped(&map, Remap::Distance, plan.block.shadow_near)
    }
}
