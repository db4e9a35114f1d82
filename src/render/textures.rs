//! Making images into textures with mip chains.

use super::{Renderer, compressed};
use crate::content::image::container::Container;
use crate::content::image::encoding::Encoding;
use crate::content::material::recipe::Recipe;
use crate::content::texels::mips::{self, Method};
use crate::content::texels::{Format, Texels, resample};
use crate::content::{files, image};
use crate::figure::schema::*;
use crate::gpu::{Device, Image, ImageDesc, Shape, Usage};
use anyhow::{Context, Result};
use ash::vk;
use rayon::prelude::*;
use std::sync::{Arc, mpsc};

#[derive(Clone, Debug, PartialEq)]
pub struct TextureKey {
    pub recipe: Recipe,
    /// Without, the texture has level 0 alone.
    pub method: Option<Method>,
    /// Whether transparent texels take their neighbours' colours.
    pub fills: bool,
    /// Whether compressed blocks will do even if they come without mip levels.
    pub needs_level_0_only: bool,
    /// The alpha cutoff whose coverage every level keeps.
    pub coverage: Option<f32>,
    pub compression: Option<compressed::Request>,
}

impl TextureKey {
    pub fn plain(recipe: Recipe) -> Self {
        Self {
            recipe,
            method: None,
            fills: false,
            needs_level_0_only: false,
            coverage: None,
            compression: None,
        }
    }

    pub fn mipped(recipe: &Recipe, slot: Slot, settings: &Settings) -> Self {
        let is_container = matches!(recipe, Recipe::File(path, ..) if image::is_container_file(path));
        let normalizes = settings.normalize_range == Switch::On && slot == Slot::Color;
        let wraps = [settings.address_u, settings.address_v]
            .map(|mode| mode == Address::Repeat && settings.mips == Mips::Kaiser);
        Self {
            recipe: recipe.clone(),
            method: Some(Method { mips: settings.mips, wraps }),
            fills: slot == Slot::Color && settings.alpha != Alpha::Opaque,
            needs_level_0_only: is_container && !settings.has_effect(Key::Mips),
            coverage: (slot == Slot::Color && settings.alpha_mips == AlphaMips::Coverage)
                .then_some(settings.alpha_cutoff),
            compression: (slot == settings.compressed_map.slot()
                && settings.compression != Compression::None)
                .then_some(compressed::Request { format: settings.compression, slot, normalizes }),
        }
    }
}

/// How a texture's bytes are to be read.
#[derive(Clone, Copy)]
pub enum Coding {
    Plain(Format),
    Blocks(Encoding, Slot),
}

/// What is known of a texture besides its texels.
#[derive(Clone)]
pub struct About {
    pub coding: Coding,
    pub high_range: bool,
    /// What its texels are to be multiplied by.
    pub unit: f32,
    /// Why its chain was made on the CPU although a blit was asked for, and whether the device is to blame.
    pub unblitted: Option<(&'static str, bool)>,
    /// What could not be done as asked.
    pub notes: Vec<String>,
    /// If it was compressed as it was loaded.
    pub blocks: Option<Arc<compressed::Blocks>>,
    /// Of a volume: whether it holds densities.
    pub is_grey: bool,
}

impl About {
    pub fn plain(coding: Coding) -> Self {
        Self {
            coding,
            high_range: false,
            unit: 1.0,
            unblitted: None,
            notes: Vec::new(),
            blocks: None,
            is_grey: false,
        }
    }
}

#[derive(Clone)]
pub struct Texture {
    pub image: Image,
    pub about: About,
}

impl Texture {
    pub fn bytes(&self) -> usize {
        let desc = self.image.desc();
        (0..desc.levels).map(|level| desc.bytes(desc.level_size(level))).sum()
    }
}

/// A texture that is ready to upload. Levels that it lacks are blitted.
pub struct Prepared {
    pub desc: ImageDesc,
    pub levels: Vec<Vec<u8>>,
    pub about: About,
}

impl Renderer {
    /// Decodes those that are new side by side, which is most of the time that loading takes.
    pub(super) fn load_textures(&mut self, keys: impl IntoIterator<Item = TextureKey>) -> Result<()> {
        let mut missing = Vec::new();
        for key in keys {
            if self.loaded.textures.get(&key).is_none() && !missing.contains(&key) {
                missing.push(key);
            }
        }
        if missing.is_empty() {
            return Ok(());
        }
        let (device, missing) = (&self.device, &missing);
        std::thread::scope(|scope| {
            // One batch is uploaded while the next is decoded.
            let (decoded, batches) = mpsc::sync_channel::<Vec<_>>(0);
            scope.spawn(move || {
                missing.chunks(rayon::current_num_threads()).try_for_each(|batch| {
                    decoded.send(batch.par_iter().map(|key| prepare(device, key)).collect()).ok()
                })
            });
            for (key, prepared) in missing.iter().zip(batches.into_iter().flatten()) {
                self.loaded.textures.insert(key.clone(), prepared?.upload(device)?);
            }
            Ok(())
        })
    }

    pub fn texture(&mut self, key: &TextureKey) -> Result<Texture> {
        self.loaded.textures.get_or_make(key, || prepare(&self.device, key)?.upload(&self.device))
    }

    pub fn upload_uncached(&self, texels: Texels, mips: Option<Mips>) -> Result<Texture> {
        let key = TextureKey {
            method: mips.map(|mips| Method { mips, wraps: [true; 2] }),
            ..TextureKey::plain(Recipe::WHITE)
        };
        from_levels(&self.device, vec![texels], &key).upload(&self.device)
    }

    /// Its layers come one above the other.
    pub fn read_level(&self, texture: &Texture, level: u32) -> Result<Texels> {
        let size = texture.image.desc().level_size(level);
        let bytes = self.device.read(&texture.image, level, size)?;
        match texture.about.coding {
            Coding::Plain(format) => {
                Ok(Texels::new([size[0], size[1] * texture.image.desc().layers()], format, bytes))
            }
            Coding::Blocks(encoding, slot) => encoding.decode(&bytes, size, slot),
        }
    }
}

pub fn prepare(device: &Arc<Device>, key: &TextureKey) -> Result<Prepared> {
    if let Some(request) = key.compression {
        return compressed::prepare(device, key, request);
    }
    if let Recipe::File(path, slot, layer) = &key.recipe
        && let Some(container) = image::container(path)?
    {
        let mut prepared = from_container(device, key, &container, *layer, *slot)
            .with_context(|| format!("cannot read {}", path.display()))?;
        let count = container.layers.len();
        prepared.about.notes.extend(
            (count > 1).then(|| format!("Layer {layer} of 0 to {} in {}", count - 1, files::name(path))),
        );
        return Ok(prepared);
    }
    let mut prepared = from_levels(device, vec![key.recipe.make()?], key);
    if let Recipe::File(path, _, 1..) = &key.recipe {
        prepared.about.notes.push(format!("{} has no layers", files::name(path)));
    }
    Ok(prepared)
}

/// The file's own levels serve unless another way of making them is chosen, and its own blocks
/// wherever the device can sample them.
pub fn from_container(
    device: &Device,
    key: &TextureKey,
    container: &Container,
    layer: u32,
    slot: Slot,
) -> Result<Prepared> {
    let (stored, encoding) = (container.levels(layer)?, container.encoding);
    let keeps_levels = key.method.is_some_and(|method| method.mips == Mips::Blit)
        && (stored.len() > 1 || container.size == [1, 1])
        || key.needs_level_0_only;
    let blocks = encoding.vulkan(slot).map(|number| vk::Format::from_raw(number as i32));
    let fits = container.size.iter().all(|side| *side <= device.limits.max_image_dimension2_d);
    if let Some(format) = blocks.filter(|format| {
        device.can_sample(*format) && keeps_levels && fits && container.flipped == [false; 2]
    }) {
        let desc = ImageDesc {
            levels: stored.len() as u32,
            ..ImageDesc::new(container.size, format, Usage::Texture)
        };
        let about =
            About { high_range: encoding.is_high_range(), ..About::plain(Coding::Blocks(encoding, slot)) };
        return Ok(Prepared { desc, levels: stored.to_vec(), about });
    }
    let count = if keeps_levels && fits { stored.len() } else { 1 };
    let levels = (0..count).map(|level| container.decode(layer, level, slot)).collect::<Result<_>>()?;
    let mut prepared = from_levels(device, levels, key);
    prepared.about.notes.extend(blocks.map(|format| match device.can_sample(format) {
        false => format!("{} decoded on the CPU: this device lacks it", encoding.name()),
        true if stored.len() == 1 => format!("{} decoded on the CPU, to make mip levels", encoding.name()),
        true => format!("{} decoded on the CPU", encoding.name()),
    }));
    Ok(prepared)
}

pub fn vulkan_format(format: Format) -> vk::Format {
    match format {
        Format::Srgb8 => vk::Format::R8G8B8A8_SRGB,
        Format::Unorm8 => vk::Format::R8G8B8A8_UNORM,
        Format::Unorm16 => vk::Format::R16_UNORM,
        Format::Half => vk::Format::R16G16B16A16_SFLOAT,
        Format::Float => vk::Format::R32G32B32A32_SFLOAT,
        Format::Words => vk::Format::R32G32B32A32_UINT,
    }
}

/// Given level 0 alone, it adds the rest.
pub fn from_levels(device: &Device, mut levels: Vec<Texels>, key: &TextureKey) -> Prepared {
    let mut notes = Vec::new();
    let ([width, height], limit) = (levels[0].size, device.limits.max_image_dimension2_d);
    if width.max(height) > limit {
        levels = vec![resample::fit(levels.swap_remove(0), limit)];
        notes.push(format!("{width}×{height} scaled down to this device's limit of {limit}"));
    }
    if levels[0].format == Format::Unorm16 && !device.features.unorm16 {
        levels.iter_mut().for_each(|level| *level = level.converted(Format::Half));
        notes.push("16-bit maps as half floats: this device cannot filter them".into());
    }
    let Texels { size, format, high_range, unit, .. } = levels[0];
    let mut desc = ImageDesc {
        levels: levels.len() as u32,
        ..ImageDesc::new(size, vulkan_format(format), Usage::Texture)
    };
    let mut unblitted = None;
    if let Some(method) = key.method.filter(|_| levels.len() == 1) {
        desc = desc.with_mips();
        let has_alpha = levels[0].has_alpha();
        if method.mips == Mips::Blit && !device.can_blit(desc.format) {
            unblitted = Some(("this device cannot blit the format", true));
        } else if method.mips == Mips::Blit && has_alpha {
            unblitted = Some(("a blit cannot weigh colours by alpha", false));
        }
        if method.mips != Mips::Blit || unblitted.is_some() {
            levels.extend(mips::chain(&levels[0], method));
        }
        if let Some(cutoff) = key.coverage.filter(|_| has_alpha) {
            mips::preserve_coverage(&mut levels, cutoff);
        }
        if has_alpha && key.fills {
            mips::fill_transparent(&mut levels);
        }
    }
    let about = About { high_range, unit, unblitted, notes, ..About::plain(Coding::Plain(format)) };
    Prepared { desc, levels: levels.into_iter().map(|level| level.bytes).collect(), about }
}

impl Prepared {
    /// The same levels of several images of one size and format, as the layers of one.
    pub fn stacked(mut layers: Vec<Self>, shape: Shape) -> Self {
        let mut first = layers.remove(0);
        for layer in layers {
            first.levels.iter_mut().zip(layer.levels).for_each(|(level, more)| level.extend(more));
        }
        Self { desc: ImageDesc { shape, ..first.desc }, ..first }
    }

    pub fn upload(self, device: &Arc<Device>) -> Result<Texture> {
        let image = Image::new(device, self.desc)?;
        let is_whole = self.levels.len() as u32 == self.desc.levels;
        // From the smallest, so that each is freed before the largest is held twice.
        for (level, bytes) in self.levels.into_iter().enumerate().rev() {
            device.upload(&image, level as u32, &bytes)?;
        }
        if !is_whole {
            device.run(|commands| {
                commands.blit_mip_chain(&image);
                Ok(())
            })?;
        }
        Ok(Texture { image, about: self.about })
    }
}
