//! What a DDS or KTX2 file holds.

use super::encoding::Encoding;
use crate::content::files;
use crate::content::texels::Texels;
use crate::figure::schema::Slot;
use anyhow::{Context, Result};

pub struct Container {
    pub encoding: Encoding,
    pub size: [u32; 2],
    /// The levels of each layer of an array, face of a cube or slice of a volume.
    pub layers: Vec<Vec<Vec<u8>>>,
    pub is_cube: bool,
    /// Whether columns run right to left, and whether rows run upwards.
    pub flipped: [bool; 2],
}

pub fn level_size(size: [u32; 2], level: usize) -> [u32; 2] {
    size.map(|side| side.checked_shr(level as u32).unwrap_or(0).max(1))
}

impl Container {
    /// `layer` counts from 0.
    pub fn levels(&self, layer: u32) -> Result<&[Vec<u8>]> {
        let levels = self.layers.get(layer as usize).map(Vec::as_slice);
        levels
            .with_context(|| format!("it has no layer {layer}; they run from 0 to {}", self.layers.len() - 1))
    }

    pub fn decode(&self, layer: u32, level: usize, slot: Slot) -> Result<Texels> {
        let size @ [width, height] = level_size(self.size, level);
        let bytes = &self.levels(layer)?[level];
        let texels = files::decoding(format!("its {} texels", self.encoding.name()), || {
            self.encoding.decode(bytes, size, slot)
        })?;
        let [leftwards, upwards] = self.flipped;
        if !leftwards && !upwards {
            return Ok(texels);
        }
        Ok(texels.rearranged(size, |x, y| {
            [if leftwards { width - 1 - x } else { x }, if upwards { height - 1 - y } else { y }]
        }))
    }
}
