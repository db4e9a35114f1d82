//! Turning a latitude-longitude panorama into a cube map.

use super::Renderer;
use super::shaders::{self, CubeFaceBlock};
use super::textures::{self, Texture};
use crate::content::recipe::Recipe;
use crate::content::resample;
use crate::content::texels::Format;
use crate::figure::schema::{Mips, Slot, Source};
use crate::gpu::{
    Area, Attachment, Descriptor, Image, ImageDesc, PipelineDesc, Resource, SamplerDesc, Shape, Usage,
};
use anyhow::Result;
use ash::vk;

/// Every device can draw to, blit and filter this format.
const FORMAT: vk::Format = vk::Format::R16G16B16A16_SFLOAT;
const LARGEST_FACE: u32 = 2048;

impl Renderer {
    /// `Source::Auto` gives one white texel a face, for panes that show no environment.
    pub(super) fn environment(&mut self, source: &Source) -> Result<Texture> {
        if let Some(known) = self.environments.get(source) {
            return Ok(known);
        }
        let texture =
            if *source == Source::Auto { self.white_cube()? } else { self.cube_from_panorama(source)? };
        Ok(self.environments.insert(source.clone(), texture))
    }

    fn white_cube(&self) -> Result<Texture> {
        let desc = ImageDesc::new([1, 1], vk::Format::R8G8B8A8_UNORM, Usage::Texture);
        let image = Image::new(&self.device, ImageDesc { shape: Shape::Cube, ..desc })?;
        self.device.run(|commands| commands.upload_level(&image, 0, &[255; 24]))?;
        Ok(Texture {
            image,
            format: Format::Unorm8,
            unit: 1.0,
            high_range: false,
            mips: Mips::Blit,
            notes: Vec::new(),
        })
    }

    fn cube_from_panorama(&mut self, source: &Source) -> Result<Texture> {
        let texels = resample::fit(Recipe::Load(source.clone(), Slot::Environment).make()?, 4 * LARGEST_FACE);
        let side = (texels.size[0] / 4).next_power_of_two().clamp(256, LARGEST_FACE);
        let panorama = textures::upload(&self.device, texels, None, [false; 2])?;

        let desc = ImageDesc::new([side; 2], FORMAT, Usage::Target).with_mips();
        let image = Image::new(&self.device, ImageDesc { shape: Shape::Cube, ..desc })?;
        let pipeline = self.pipeline(&PipelineDesc {
            vertex: shaders::FULLSCREEN_VERT,
            fragment: Some(shaders::CUBE_FACE_FRAG),
            descriptors: &[Descriptor::Uniform, Descriptor::Texture],
            color: Some(FORMAT),
            ..PipelineDesc::default()
        })?;
        let address = [vk::SamplerAddressMode::REPEAT, vk::SamplerAddressMode::CLAMP_TO_EDGE];
        let sampler = self.sampler(&SamplerDesc { address, ..SamplerDesc::CLAMPED_TRILINEAR })?;
        self.device.run(|commands| {
            for layer in 0..6 {
                let block = CubeFaceBlock { index: layer as i32, side_texels: side as f32 }.bytes();
                let resources = [Resource::Uniform(&block), Resource::Texture(&panorama.image, &sampler)];
                commands.pass(
                    &[Attachment { layer, ..Attachment::cleared(&image) }],
                    Area::of_size([side; 2]),
                    |pass| {
                        pass.bind(&pipeline, &resources)?.draw_fullscreen();
                        Ok(())
                    },
                )?;
            }
            commands.blit_mip_chain(&image);
            Ok(())
        })?;
        Ok(Texture { image, ..panorama })
    }
}
