//! Other forms of a cube map: see `shaders/pass/remap.frag`.

use super::Renderer;
use super::environment::FORMAT;
use super::shaders::{self, RemapBlock};
use super::textures::{About, Coding, Texture};
use crate::content::texels::Format;
use crate::figure::schema::Source;
use crate::gpu::{
    Area, Attachment, Descriptor, Image, ImageDesc, PipelineDesc, Resource, SamplerDesc, Shape, Usage,
};
use anyhow::Result;
use glam::UVec2;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Remap {
    LatLong,
    MirrorBall,
    Irradiance,
    /// With a level for each roughness from 1/5 to 1.
    Glossy,
    /// A shadow map's depths as distances; 0 where there is nothing.
    Distance,
}

impl Renderer {
    pub fn remapped_environment(&mut self, source: &Source, form: Remap) -> Result<Texture> {
        let key = (source.clone(), Some(form));
        if let Some(known) = self.loaded.environments.get(&key) {
            return Ok(known);
        }
        let cube = self.environment(source)?;
        let texture = self.remapped(&cube.image, form, 0.0)?;
        Ok(self
            .loaded
            .environments
            .insert(key, Texture { about: About { coding: texture.about.coding, ..cube.about }, ..texture }))
    }

    /// `near` is the shadow map's.
    pub(super) fn remapped(&mut self, cube: &Image, form: Remap, near: f32) -> Result<Texture> {
        let side = cube.desc().size[0];
        let flat = |size| ImageDesc::new(size, FORMAT, Usage::Target).with_mips();
        let cubic = |side, levels| ImageDesc { shape: Shape::Cube, levels, ..flat([side; 2]) };
        let desc = match form {
            Remap::LatLong => flat([4, 2].map(|faces| faces * side.clamp(64, 768))),
            Remap::MirrorBall => flat([1024; 2]),
            Remap::Irradiance => cubic(16, 1),
            Remap::Glossy => cubic(128, 5),
            Remap::Distance => cubic(side.min(1024), 1),
        };
        let image = Image::new(&self.device, desc)?;
        let pipeline = self.pipeline(&PipelineDesc {
            vertex: shaders::FULLSCREEN_VERT,
            fragment: Some(shaders::REMAP_FRAG),
            constants: vec![form as u32],
            descriptors: &[Descriptor::Uniform, Descriptor::Texture],
            color: Some(FORMAT),
            ..PipelineDesc::default()
        })?;
        let sampler = self.sampler(if form == Remap::Distance {
            &SamplerDesc::CLAMPED_NEAREST
        } else {
            &SamplerDesc::CLAMPED_TRILINEAR
        })?;
        self.device.run(|commands| {
            let drawn_levels = if desc.shape == Shape::Cube { desc.levels } else { 1 };
            for (level, layer) in
                (0..drawn_levels).flat_map(|level| (0..desc.layers()).map(move |layer| (level, layer)))
            {
                let size = desc.level_size(level);
                let amount =
                    if form == Remap::Glossy { (level + 1) as f32 / desc.levels as f32 } else { near };
                let block =
                    RemapBlock { size_texels: UVec2::from(size).as_vec2(), face: layer as i32, amount }
                        .bytes();
                commands.pass(
                    &[Attachment { layer, level, ..Attachment::cleared(&image) }],
                    Area::of_size(size),
                    |pass| {
                        pass.bind(
                            &pipeline,
                            &[Resource::Uniform(&block), Resource::Texture(cube, &sampler)],
                        )?
                        .draw_fullscreen();
                        Ok(())
                    },
                )?;
            }
            if drawn_levels < desc.levels {
                commands.blit_mip_chain(&image);
            }
            Ok(())
        })?;
        Ok(Texture { image, about: About::plain(Coding::Plain(Format::Half)) })
    }
}
