//! The environment as a cube map.

use super::Renderer;
use super::shaders::{self, CubeFaceBlock};
use super::textures::{self, About, Coding, Prepared, Texture, TextureKey};
use crate::content::image::cube::{self, Surroundings};
use crate::content::image::{self};
use crate::content::material::recipe::Recipe;
use crate::content::texels::mips::Method;
use crate::content::texels::{Format, Texels, resample};
use crate::figure::bundled::ENVIRONMENTS;
use crate::figure::schema::{Mips, Source};
use crate::gpu::{
    Area, Attachment, Descriptor, Image, ImageDesc, PipelineDesc, Resource, SamplerDesc, Shape, Usage,
};
use anyhow::{Context, Result};
use ash::vk;

/// Every device can draw to, blit and filter this format.
pub const FORMAT: vk::Format = vk::Format::R16G16B16A16_SFLOAT;
const LARGEST_FACE: u32 = 2048;

pub fn surroundings(source: &Source) -> Result<Surroundings> {
    if let Source::File(path) = source {
        return cube::read(path);
    }
    let asset = ENVIRONMENTS
        .iter()
        .find(|asset| *source == Source::Bundled(asset.name))
        .context("that environment is not bundled")?;
    Ok(Surroundings::LatLong(image::companded(asset.bytes)?))
}

impl Renderer {
    pub fn environment(&mut self, source: &Source) -> Result<Texture> {
        if let Some(known) = self.loaded.environments.get(&(source.clone(), None)) {
            return Ok(known);
        }
        let texture = match surroundings(source)? {
            Surroundings::LatLong(panorama) => self.cube_from_panorama(panorama)?,
            Surroundings::Faces(faces) => {
                let key = TextureKey {
                    method: Some(Method { mips: Mips::Box, wraps: [false; 2] }),
                    ..TextureKey::plain(Recipe::WHITE)
                };
                let face =
                    |face| textures::from_levels(&self.device, vec![resample::fit(face, LARGEST_FACE)], &key);
                Prepared::stacked(faces.into_iter().map(face).collect(), Shape::Cube).upload(&self.device)?
            }
        };
        Ok(self.loaded.environments.insert((source.clone(), None), texture))
    }

    fn cube_from_panorama(&mut self, texels: Texels) -> Result<Texture> {
        let texels = resample::fit(texels, 4 * LARGEST_FACE);
        let side = (texels.size[0] / 4).next_power_of_two().clamp(256, LARGEST_FACE);
        let panorama = textures::from_levels(&self.device, vec![texels], &TextureKey::plain(Recipe::WHITE))
            .upload(&self.device)?;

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
        Ok(Texture { image, about: About { coding: Coding::Plain(Format::Half), ..panorama.about } })
    }
}
