//! How to make an image. Equal recipes make equal images, so a recipe is also a cache key.

use super::texels::{Format, Texels};
use super::{decode, derive, resample, tables};
use crate::figure::bundled::{ENVIRONMENTS, MATERIALS, Material, TEXTURES};
use crate::figure::schema::{Settings, Slot, Source};
use anyhow::{Context, Result};
use std::fs::File;
use std::io::{BufReader, Cursor};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Recipe {
    Load(Source, Slot),
    NormalsOf(Box<Recipe>),
    HeightsOf(Box<Recipe>),
    /// These two first shrink the image to the side given.
    RipmapOf(Box<Recipe>, u32),
    SumsOf(Box<Recipe>, u32),
    /// One texel of data.
    Constant([u8; 4]),
}

impl Recipe {
    pub const WHITE: Self = Self::Constant([255; 4]);

    pub fn make(&self) -> Result<Texels> {
        match self {
            Self::Load(Source::File(path), slot) => {
                let file = File::open(path)
                    .with_context(|| format!("cannot open {}; check the path", path.display()))?;
                decode::image(BufReader::new(file), *slot)
                    .with_context(|| format!("cannot read {}", path.display()))
            }
            Self::Load(Source::Bundled(name), slot) => bundled(name, *slot),
            Self::Load(Source::Auto, _) => Self::WHITE.make(),
            Self::NormalsOf(heights) => Ok(derive::normals(&heights.make()?)),
            Self::HeightsOf(colors) => Ok(derive::heights(colors.make()?)),
            Self::RipmapOf(colors, longest) => Ok(tables::ripmap(&resample::fit(colors.make()?, *longest))),
            Self::SumsOf(colors, longest) => {
                Ok(tables::summed_area(&resample::fit(colors.make()?, *longest)))
            }
            Self::Constant(texel) => Ok(Texels::new([1, 1], Format::Unorm8, texel.to_vec())),
        }
    }

    /// Whether the image is only a guess from a colour texture.
    pub fn is_guess(&self) -> bool {
        match self {
            Self::HeightsOf(_) => true,
            Self::NormalsOf(heights) => heights.is_guess(),
            _ => false,
        }
    }
}

fn bundled(name: &str, slot: Slot) -> Result<Texels> {
    if let Some(material) = MATERIALS.iter().find(|material| material.normal == name) {
        let normals = derive::normals(&bundled(material.height, Slot::Height)?);
        // As a colour texture it should look as a normal map does in an image viewer.
        return Ok(if slot == Slot::Color { Texels { format: Format::Srgb8, ..normals } } else { normals });
    }
    let assets = if slot == Slot::Environment { ENVIRONMENTS } else { TEXTURES };
    let asset =
        assets.iter().find(|asset| asset.name == name).with_context(|| format!("{name} is not bundled"))?;
    match slot {
        Slot::Environment => decode::companded(asset.bytes),
        _ => decode::image(Cursor::new(asset.bytes), slot),
    }
}

/// The four maps of one surface.
#[derive(Clone, Debug, PartialEq)]
pub struct Maps {
    pub color: Recipe,
    pub normal: Recipe,
    pub height: Recipe,
    pub roughness: Recipe,
}

impl Maps {
    pub fn get(&self, slot: Slot) -> &Recipe {
        match slot {
            Slot::Color | Slot::Environment => &self.color,
            Slot::Normal => &self.normal,
            Slot::Height => &self.height,
            Slot::Roughness => &self.roughness,
        }
    }

    /// The maps that the settings name; `own` stands in for the texture. The rest go with those.
    pub fn choose(settings: &Settings, own: &'static str) -> Self {
        const SATIN: Recipe = Recipe::Constant([140; 4]);
        let texture =
            if settings.texture == Source::Auto { Source::Bundled(own) } else { settings.texture.clone() };
        let material = match texture {
            Source::Bundled(name) => Material::of(name),
            _ => None,
        };
        let named =
            |source: &Source, slot| (*source != Source::Auto).then(|| Recipe::Load(source.clone(), slot));
        let matching =
            |slot| material.map(|material| Recipe::Load(Source::Bundled(material.map(slot)), slot));
        let map = |source, slot| named(source, slot).or_else(|| matching(slot));

        let color = Recipe::Load(texture, Slot::Color);
        let height = map(&settings.height_map, Slot::Height)
            .unwrap_or_else(|| Recipe::HeightsOf(color.clone().into()));
        Self {
            normal: named(&settings.normal_map, Slot::Normal)
                .unwrap_or_else(|| Recipe::NormalsOf(height.clone().into())),
            roughness: map(&settings.roughness_map, Slot::Roughness).unwrap_or(SATIN),
            color,
            height,
        }
    }
}
