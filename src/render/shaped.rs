//! Textures that are not one flat image: ramps, volumes and arrays.

use super::Renderer;
use super::textures::{self, Prepared, Texture, TextureKey};
use crate::content::image::volume;
use crate::content::material::recipe::Recipe;
use crate::content::texels::atlas::GALLERY;
use crate::figure::schema::{Mips, Settings, Slot, Source};
use crate::gpu::Shape;
use anyhow::Result;
use rayon::prelude::*;

/// What a texture of another shape was made from.
#[derive(Clone, PartialEq)]
pub enum ShapedKey {
    Ramp(Recipe),
    Volume(Source),
    Array(Vec<TextureKey>),
}

pub fn gallery_keys(settings: &Settings) -> Vec<TextureKey> {
    GALLERY.map(|name| TextureKey::mipped(&Recipe::gallery(name), Slot::Color, settings)).into()
}

impl Renderer {
    /// A 1D image of the picture's middle row.
    pub(super) fn ramp(&mut self, picture: Recipe) -> Result<Texture> {
        self.loaded.shaped.get_or_make(&ShapedKey::Ramp(picture.clone()), || {
            let key = TextureKey::mipped(
                &Recipe::MiddleRow(picture.into()),
                Slot::Color,
                &Settings { mips: Mips::Box, ..Settings::default() },
            );
            Prepared::stacked(vec![textures::prepare(&self.device, &key)?], Shape::Line).upload(&self.device)
        })
    }

    pub(super) fn volume(&mut self, source: &Source) -> Result<Texture> {
        self.loaded.shaped.get_or_make(&ShapedKey::Volume(source.clone()), || {
            let volume = volume::load(source)?;
            let shape = Shape::Volume(volume.slices.len() as u32);
            let slices = volume.slices.into_iter().map(|slice| {
                textures::from_levels(&self.device, vec![slice], &TextureKey::plain(Recipe::WHITE))
            });
            let mut prepared = Prepared::stacked(slices.collect(), shape);
            prepared.about.is_grey = volume.is_grey;
            prepared.upload(&self.device)
        })
    }

    /// The images must have one size and format.
    pub(super) fn array(&mut self, keys: Vec<TextureKey>) -> Result<Texture> {
        self.loaded.shaped.get_or_make(&ShapedKey::Array(keys.clone()), || {
            let layers =
                keys.par_iter().map(|key| textures::prepare(&self.device, key)).collect::<Result<_>>()?;
            Prepared::stacked(layers, Shape::Array(keys.len() as u32)).upload(&self.device)
        })
    }
}
