//! Making images into textures with mip chains.

use super::Renderer;
use crate::content::recipe::Recipe;
use crate::content::texels::{Format, Texels};
use crate::content::{mips, resample};
use crate::figure::schema::{Address, Mips, Settings};
use crate::gpu::{Device, Image, ImageDesc, Usage};
use anyhow::Result;
use ash::vk;
use rayon::prelude::*;
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq)]
pub struct TextureKey {
    pub recipe: Recipe,
    /// Without, the texture has level 0 alone.
    pub mips: Option<Mips>,
    /// Whether the mip filter reaches round the edge, for each axis.
    pub wraps: [bool; 2],
}

impl TextureKey {
    pub fn plain(recipe: Recipe) -> Self {
        Self { recipe, mips: None, wraps: [false; 2] }
    }

    pub fn mipped(recipe: &Recipe, settings: &Settings) -> Self {
        let wraps = [settings.address_u, settings.address_v]
            .map(|mode| mode == Address::Repeat && settings.mips == Mips::Kaiser);
        Self { recipe: recipe.clone(), mips: Some(settings.mips), wraps }
    }
}

#[derive(Clone)]
pub struct Texture {
    pub image: Image,
    pub format: Format,
    pub high_range: bool,
    pub unit: f32,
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
                self.textures.insert(key.clone(), upload(&self.device, texels?, key.mips, key.wraps)?);
            }
        }
        Ok(())
    }

    pub fn read_level(&self, texture: &Texture, level: u32) -> Result<Texels> {
        let size = texture.image.desc().level_size(level);
        Ok(Texels::new(size, texture.format, self.device.read(&texture.image, level, size)?))
    }

    pub fn texture(&mut self, key: &TextureKey) -> Result<Texture> {
        self.textures.get_or_make(key, || upload(&self.device, key.recipe.make()?, key.mips, key.wraps))
    }
}

fn vulkan_format(format: Format) -> vk::Format {
    match format {
        Format::Srgb8 => vk::Format::R8G8B8A8_SRGB,
        Format::Unorm8 => vk::Format::R8G8B8A8_UNORM,
        Format::Unorm16 => vk::Format::R16_UNORM,
        Format::Float => vk::Format::R32G32B32A32_SFLOAT,
        Format::Words => vk::Format::R32G32B32A32_UINT,
        Format::Half => vk::Format::R16G16B16A16_SFLOAT,
    }
}

pub fn upload(
    device: &Arc<Device>,
    mut texels: Texels,
    mips: Option<Mips>,
    wraps: [bool; 2],
) -> Result<Texture> {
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
    let mips = mips.filter(|mips| *mips != Mips::Blit || device.can_blit(desc.format)).unwrap_or(Mips::Box);

    let image = Image::new(device, desc)?;
    device.run(|commands| {
        commands.upload_level(&image, 0, &texels.bytes)?;
        if mips == Mips::Blit {
            commands.blit_mip_chain(&image);
        } else if desc.levels > 1 {
            for (level, smaller) in (1..).zip(mips::chain(&texels, mips, wraps)) {
                commands.upload_level(&image, level, &smaller.bytes)?;
            }
        }
        Ok(())
    })?;
    Ok(Texture {
        image,
        format: texels.format,
        high_range: texels.high_range,
        unit: texels.unit,
        mips,
        notes,
    })
}
