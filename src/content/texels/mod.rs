//! An image in memory, in one of the forms that a GPU can sample.

pub mod atlas;
pub mod cones;
pub mod derive;
pub mod mips;
pub mod quilt;
pub mod resample;
pub mod tables;

use crate::figure::schema::Color;
use glam::{UVec2, Vec2, Vec4};
use half::f16;
use rayon::prelude::*;
use std::sync::LazyLock;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// RGBA colour, sRGB-encoded.
    Srgb8,
    /// RGBA data.
    Unorm8,
    /// One channel of data.
    Unorm16,
    /// RGBA in linear light.
    Half,
    /// The same with full precision, for work in progress.
    Float,
    /// Four 32-bit integers.
    Words,
}

impl Format {
    pub fn bytes_per_texel(self) -> usize {
        match self {
            Self::Unorm16 => 2,
            Self::Srgb8 | Self::Unorm8 => 4,
            Self::Half => 8,
            Self::Float | Self::Words => 16,
        }
    }

    #[inline(always)]
    fn read(self, bytes: &[u8]) -> Vec4 {
        static DECODED: LazyLock<[f32; 256]> =
            LazyLock::new(|| std::array::from_fn(|code| Color::decode(code as f32 / 255.0)));
        let unit = |channel: usize| f32::from(bytes[channel]) / 255.0;
        let pair = |channel: usize| [bytes[2 * channel], bytes[2 * channel + 1]];
        match self {
            Self::Srgb8 => Vec4::new(
                DECODED[bytes[0] as usize],
                DECODED[bytes[1] as usize],
                DECODED[bytes[2] as usize],
                unit(3),
            ),
            Self::Float | Self::Words => bytemuck::pod_read_unaligned(&bytes[..16]),
            Self::Unorm8 => Vec4::from_array(std::array::from_fn(unit)),
            Self::Unorm16 => Vec4::splat(f32::from(u16::from_ne_bytes(pair(0))) / 65535.0).with_w(1.0),
            Self::Half => {
                Vec4::from_array(std::array::from_fn(|channel| f16::from_ne_bytes(pair(channel)).to_f32()))
            }
        }
    }

    #[inline(always)]
    fn write(self, value: Vec4, bytes: &mut [u8]) {
        let code = |unit: f32| (unit * 255.0 + 0.5) as u8;
        match self {
            Self::Srgb8 => {
                let [r, g, b] = value.truncate().to_array().map(Color::encode);
                bytes.copy_from_slice(&[r, g, b, value.w].map(code));
            }
            Self::Float | Self::Words => bytes.copy_from_slice(bytemuck::bytes_of(&value)),
            Self::Unorm8 => bytes.copy_from_slice(&value.to_array().map(code)),
            Self::Unorm16 => bytes.copy_from_slice(&((value.x * 65535.0 + 0.5) as u16).to_ne_bytes()),
            Self::Half => {
                // A bright sun must not become infinite.
                let halves = value.to_array().map(|channel| f16::from_f32(channel.min(f16::MAX.to_f32())));
                bytes.copy_from_slice(bytemuck::bytes_of(&halves));
            }
        }
    }
}

#[derive(Clone)]
pub struct Texels {
    pub size: [u32; 2],
    pub format: Format,
    /// Whether values may exceed 1, so that showing them needs tone mapping.
    pub high_range: bool,
    /// What 1 stands for in an image of integers.
    pub unit: f32,
    /// Rows from the top, without padding.
    pub bytes: Vec<u8>,
}

impl Texels {
    pub fn new(size: [u32; 2], format: Format, bytes: Vec<u8>) -> Self {
        Self { size, format, high_range: false, unit: 1.0, bytes }
    }

    pub fn from_fn(size: [u32; 2], format: Format, linear_value: impl Fn(u32, u32) -> Vec4 + Sync) -> Self {
        let linear_value = &linear_value;
        Self::from_rows(size, format, |y| move |x| linear_value(x, y))
    }

    /// The same, for work that the texels of a row can share.
    pub fn from_rows<Row: Fn(u32) -> Vec4>(
        size: [u32; 2],
        format: Format,
        row: impl Fn(u32) -> Row + Sync,
    ) -> Self {
        let stride = format.bytes_per_texel();
        let mut bytes = vec![0; size[0] as usize * size[1] as usize * stride];
        super::parallel::for_each_chunk(&mut bytes, size[0] as usize * stride, &|y, bytes| {
            let linear_value = row(y as u32);
            for (x, texel) in (0..).zip(bytes.chunks_exact_mut(stride)) {
                format.write(linear_value(x), texel);
            }
        });
        Self::new(size, format, bytes)
    }

    pub fn first_channel_of_row(&self, y: u32) -> Vec<f32> {
        let stride = self.format.bytes_per_texel();
        let length = self.size[0] as usize * stride;
        let texels = self.bytes[y as usize * length..][..length].chunks_exact(stride);
        match self.format {
            // As heights nearly always are. With the format known, no texel need ask for it.
            Format::Unorm16 => texels.map(|texel| Format::Unorm16.read(texel).x).collect(),
            format => texels.map(|texel| format.read(texel).x).collect(),
        }
    }

    /// The texel's linear value.
    #[inline]
    pub fn get(&self, x: u32, y: u32) -> Vec4 {
        self.format.read(
            &self.bytes[(y as usize * self.size[0] as usize + x as usize) * self.format.bytes_per_texel()..],
        )
    }

    /// The same, with the image repeated in all directions.
    #[inline]
    pub fn get_wrapped(&self, x: i64, y: i64) -> Vec4 {
        // Most are inside, and a division is slow.
        let wrapped = |at: i64, side: u32| if (0..side.into()).contains(&at) { at } else { at.rem_euclid(side.into()) } as u32;
        self.get(wrapped(x, self.size[0]), wrapped(y, self.size[1]))
    }

    /// A new image, each of whose texels is the one of this that `source` names.
    pub fn rearranged(&self, size: [u32; 2], source: impl Fn(u32, u32) -> [u32; 2]) -> Self {
        let stride = self.format.bytes_per_texel();
        let places = (0..size[1]).flat_map(|y| (0..size[0]).map(move |x| (x, y))).map(|(x, y)| source(x, y));
        let mut bytes = Vec::with_capacity(size[0] as usize * size[1] as usize * stride);
        places.for_each(|[x, y]| {
            bytes.extend(&self.bytes[(y as usize * self.size[0] as usize + x as usize) * stride..][..stride])
        });
        Self { size, bytes, ..*self }
    }

    /// Whether it is a colour image with a texel that is not opaque.
    pub fn has_alpha(&self) -> bool {
        match self.format {
            Format::Srgb8 => self.bytes.par_chunks_exact(4).any(|texel| texel[3] < 255),
            Format::Half => self.bytes.par_chunks_exact(8).any(|texel| texel[6..] != f16::ONE.to_ne_bytes()),
            _ => false,
        }
    }

    /// Bilinear, with the image repeated.
    pub fn sample(&self, uv: Vec2) -> Vec4 {
        let point = uv * UVec2::from(self.size).as_vec2() - 0.5;
        let (first, share) = (point.floor().as_i64vec2(), point - point.floor());
        let row =
            |y| self.get_wrapped(first.x, y).lerp(self.get_wrapped(first.x.saturating_add(1), y), share.x);
        row(first.y).lerp(row(first.y.saturating_add(1)), share.y)
    }

    pub fn converted(&self, format: Format) -> Self {
        Self { high_range: self.high_range, ..Self::from_fn(self.size, format, |x, y| self.get(x, y)) }
    }
}
