//! Drawing the shadow map: the scene's depth in every direction from the light.

use super::shaders::{self, CasterBlock};
use super::{Renderer, geometry};
use crate::content::scene::{Form, Part};
use crate::figure::schema::Settings;
use crate::gpu::{self, Area, Attachment, Descriptor, Image, ImageDesc, PipelineDesc, Resource, Usage};
use anyhow::Result;
use glam::{Mat4, Vec3};

const SIDE: u32 = 1024;

/// Each caster, and where it is as seen from the light.
pub type ShadowKey = Vec<(Form, Mat4)>;

impl Renderer {
    pub(super) fn shadow_map(
        &mut self,
        casters: &[(Part, Settings)],
        light: Vec3,
        near: f32,
    ) -> Result<Image> {
        let from_light = |(part, _): &(Part, Settings)| {
            (part.form.clone(), Mat4::from_translation(-light) * part.world_from_object)
        };
        let key: ShadowKey = casters.iter().map(from_light).collect();
        if let Some(known) = self.loaded.shadow_maps.get(&key) {
            return Ok(known);
        }
        let size = [SIDE; 2];
        let desc = ImageDesc::new(size, self.device.depth_format(), Usage::Target);
        let image = Image::new(&self.device, ImageDesc { shape: gpu::Shape::Cube, ..desc })?;
        let pipeline = PipelineDesc {
            vertex: shaders::SHADOW_VERT,
            descriptors: &[Descriptor::Uniform],
            vertices: Some(geometry::POSITIONS),
            depth: Some(desc.format),
            ..PipelineDesc::default()
        };
        let drawable = |(form, light_from_object): &(Form, Mat4)| {
            Ok((self.pipeline(&pipeline)?, self.geometry(form, false)?, *light_from_object))
        };
        let draws = key.iter().map(drawable).collect::<Result<Vec<_>>>()?;
        self.device.run(|commands| {
            (0..6).try_for_each(|layer| {
                commands.pass(
                    &[Attachment { layer, ..Attachment::cleared(&image) }],
                    Area::of_size(size),
                    |pass| {
                        for (pipeline, geometry, light_from_object) in &draws {
                            let block = CasterBlock {
                                light_from_object: *light_from_object,
                                face: layer as i32,
                                near,
                            };
                            pass.bind(pipeline, &[Resource::Uniform(&block.bytes())])?
                                .draw(&geometry.vertices, &geometry.indices);
                        }
                        Ok(())
                    },
                )
            })
        })?;
        Ok(self.loaded.shadow_maps.insert(key, image))
    }
}
