//! Making images into textures with mip chains.

use super::Renderer;
use crate::content::recipe::Recipe;
use crate::content::resample;
use crate::content::texels::{Format, Texels};
use crate::figure::schema::Mips;
use crate::gpu::{Device, Image, ImageDesc, Usage};
use anyhow::Result;
use ash::vk;
use rayon::prelude::*;
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq)]
pub struct TextureKey {
    pub recipe: Recipe,
    pub mips: Mips,
}

#[derive(Clone)]
pub struct Texture {
    pub image: Image,
    pub high_range: bool,
    /// How its chain was really made.
    pub mips: Mips,
    /// What the device could not do as asked.
    pub notes: Vec<String>,
}

impl Texture {
    /// Roughly.
    pub fn bytes(&self) -> usize {
        self.image.desc().bytes(self.image.desc().size) * 4 / 3
    }
}

impl Renderer {
    /// Decodes those that are new side by side, which is most of the time that loading takes.
    pub(super) fn load_textures(&mut self, keys: impl IntoIterator<Item = TextureKey>) -> Result<()> {
        let mut missing = Vec::new();
        for key in keys {
            if self.textures.get(&key).is_none() && !missing.contains(&key) {
                missing.push(key);
            }
        }
        for batch in missing.chunks(2 * rayon::current_num_threads()) {
            let made: Vec<_> = batch.par_iter().map(|key| key.recipe.make()).collect();
            for (key, texels) in batch.iter().zip(made) {
                self.textures.insert(key.clone(), upload(&self.device, texels?, Some(key.mips))?);
            }
        }
        Ok(())
    }

    pub(super) fn texture(&mut self, key: &TextureKey) -> Result<Texture> {
        self.textures.get_or_make(key, || upload(&self.device, key.recipe.make()?, Some(key.mips)))
    }
}

fn vulkan_format(format: Format) -> vk::Format {
    match format {
        Format::Srgb8 => vk::Format::R8G8B8A8_SRGB,
        Format::Unorm8 => vk::Format::R8G8B8A8_UNORM,
        Format::Unorm16 => vk::Format::R16_UNORM,
        Format::Half => vk::Format::R16G16B16A16_SFLOAT,
    }
}

/// Without `mips`, the texture has level 0 alone.
pub fn upload(device: &Arc<Device>, mut texels: Texels, mips: Option<Mips>) -> Result<Texture> {
    let mut notes = Vec::new();
    let ([width, height], limit) = (texels.size, device.limits.max_image_dimension2_d);
    if width.max(height) > limit {
        texels = resample::fit(texels, limit);
        notes.push(format!("{width}×{height} scaled down to this device's limit of {limit}"));
    }
    if texels.format == Format::Unorm16 && !device.features.unorm16 {
        texels = texels.converted(Format::Half);
        notes.push("16-bit maps as half floats: this device cannot filter them".into());
    }
    let desc = ImageDesc::new(texels.size, vulkan_format(texels.format), Usage::Texture);
    let desc = if mips.is_some() { desc.with_mips() } else { desc };
    let mips = if mips == Some(Mips::Blit) && device.can_blit(desc.format) { Mips::Blit } else { Mips::Box };

    let image = Image::new(device, desc)?;
    let high_range = texels.high_range;
    device.run(|commands| {
        commands.upload_level(&image, 0, &texels.bytes)?;
        if mips == Mips::Blit {
            commands.blit_mip_chain(&image);
            return Ok(());
        }
        for level in 1..desc.levels {
            texels = resample::box_filter(&texels, desc.level_size(level));
            commands.upload_level(&image, level, &texels.bytes)?;
        }
        Ok(())
    })?;
    Ok(Texture { image, high_range, mips, notes })
}
