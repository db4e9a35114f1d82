//! The ways in which a GPU container stores texels, and decoding them on the CPU.

use super::plain;
use crate::content::texels::Texels;
use crate::figure::schema::Slot;
use anyhow::{Context, Result, anyhow};
use dds::{ColorFormat, Format as D, ImageViewMut, PixelInfo, Precision, Size};
use image::{DynamicImage, ImageBuffer};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Etc {
    Rgb,
    PunchThrough,
    Rgba,
    R11,
    Rg11,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    /// Any that the `dds` crate knows, whichever container it came in.
    Dds(D),
    Etc(Etc),
}

/// Each encoding's VkFormat number, and that of its sRGB twin or else 0.
#[rustfmt::skip]
const VULKAN: &[(Encoding, u32, u32)] = {
    use Encoding::{Dds, Etc as E};
    &[
        (Dds(D::BC1_UNORM), 133, 134), (Dds(D::BC1_UNORM), 131, 132), (Dds(D::BC2_UNORM), 135, 136), (Dds(D::BC3_UNORM), 137, 138),
        (Dds(D::BC4_UNORM), 139, 0), (Dds(D::BC4_SNORM), 140, 0), (Dds(D::BC5_UNORM), 141, 0), (Dds(D::BC5_SNORM), 142, 0),
        (Dds(D::BC6H_UF16), 143, 0), (Dds(D::BC6H_SF16), 144, 0), (Dds(D::BC7_UNORM), 145, 146),
        (E(Etc::Rgb), 147, 148), (E(Etc::PunchThrough), 149, 150), (E(Etc::Rgba), 151, 152), (E(Etc::R11), 153, 0), (E(Etc::Rg11), 155, 0),
        (Dds(D::ASTC_4X4_UNORM), 157, 158), (Dds(D::ASTC_5X4_UNORM), 159, 160), (Dds(D::ASTC_5X5_UNORM), 161, 162),
        (Dds(D::ASTC_6X5_UNORM), 163, 164), (Dds(D::ASTC_6X6_UNORM), 165, 166), (Dds(D::ASTC_8X5_UNORM), 167, 168),
        (Dds(D::ASTC_8X6_UNORM), 169, 170), (Dds(D::ASTC_8X8_UNORM), 171, 172), (Dds(D::ASTC_10X5_UNORM), 173, 174),
        (Dds(D::ASTC_10X6_UNORM), 175, 176), (Dds(D::ASTC_10X8_UNORM), 177, 178), (Dds(D::ASTC_10X10_UNORM), 179, 180),
        (Dds(D::ASTC_12X10_UNORM), 181, 182), (Dds(D::ASTC_12X12_UNORM), 183, 184),
        (Dds(D::B5G6R5_UNORM), 4, 0), (Dds(D::R8_UNORM), 9, 15), (Dds(D::R8G8_UNORM), 16, 22), (Dds(D::R8G8B8_UNORM), 23, 29),
        (Dds(D::B8G8R8_UNORM), 30, 36), (Dds(D::R8G8B8A8_UNORM), 37, 43), (Dds(D::B8G8R8A8_UNORM), 44, 50),
        (Dds(D::R10G10B10A2_UNORM), 64, 0), (Dds(D::R16_UNORM), 70, 0), (Dds(D::R16_FLOAT), 76, 0), (Dds(D::R16G16_UNORM), 77, 0),
        (Dds(D::R16G16_FLOAT), 83, 0), (Dds(D::R16G16B16A16_UNORM), 91, 0), (Dds(D::R16G16B16A16_FLOAT), 97, 0),
        (Dds(D::R32_FLOAT), 100, 0), (Dds(D::R32G32_FLOAT), 103, 0), (Dds(D::R32G32B32_FLOAT), 106, 0),
        (Dds(D::R32G32B32A32_FLOAT), 109, 0), (Dds(D::R11G11B10_FLOAT), 122, 0), (Dds(D::R9G9B9E5_SHAREDEXP), 123, 0),
    ]
};

impl Encoding {
    pub fn from_vulkan(number: u32) -> Option<Self> {
        VULKAN
            .iter()
            .find(|(_, plain, srgb)| number != 0 && [plain, srgb].contains(&&number))
            .map(|(encoding, ..)| *encoding)
    }

    pub fn is_high_range(self) -> bool {
        matches!(self, Self::Dds(format) if format.precision() == Precision::F32)
    }

    /// The block-compressed VkFormat in which a sampler would give what `slot` expects. Colours are
    /// sRGB whatever the file says, as in every image viewer.
    pub fn vulkan(self, slot: Slot) -> Option<u32> {
        let (_, plain, srgb) =
            *VULKAN.iter().find(|(encoding, plain, _)| *encoding == self && *plain > 130)?;
        match self {
            Self::Dds(D::BC4_UNORM) | Self::Etc(Etc::R11) => slot.is_scalar().then_some(plain),
            Self::Dds(D::BC5_UNORM) | Self::Etc(Etc::Rg11) => (slot == Slot::Normal).then_some(plain),
            Self::Dds(D::BC6H_UF16 | D::BC6H_SF16) => slot.is_color().then_some(plain),
            _ if srgb == 0 || slot.is_scalar() => None,
            _ => Some(if slot.is_color() { srgb } else { plain }),
        }
    }

    pub fn name(self) -> String {
        match self {
            Self::Dds(format) => format!("{format:?}").trim_end_matches("_UNORM").replace('_', " "),
            Self::Etc(_) => "ETC2".into(),
        }
    }

    pub fn bytes(self, [width, height]: [u32; 2]) -> usize {
        let layout = match self {
            Self::Dds(format) => PixelInfo::from(format),
            Self::Etc(kind) => {
                PixelInfo::block(if matches!(kind, Etc::Rgba | Etc::Rg11) { 16 } else { 8 }, (4, 4))
            }
        };
        layout.surface_bytes(Size::new(width, height)).map_or(usize::MAX, |bytes| bytes as usize)
    }

    pub fn decode(self, bytes: &[u8], size: [u32; 2], slot: Slot) -> Result<Texels> {
        let image = match self {
            Self::Dds(format) => match format.precision() {
                Precision::U8 => {
                    DynamicImage::ImageRgba8(decode_dds(format, bytes, size, ColorFormat::RGBA_U8)?)
                }
                Precision::U16 => {
                    DynamicImage::ImageRgba16(decode_dds(format, bytes, size, ColorFormat::RGBA_U16)?)
                }
                Precision::F32 => {
                    DynamicImage::ImageRgba32F(decode_dds(format, bytes, size, ColorFormat::RGBA_F32)?)
                }
            },
            Self::Etc(kind) => DynamicImage::ImageRgba8(decode_etc(kind, bytes, size)?),
        };
        Ok(plain::for_slot(image, slot))
    }
}

fn decode_dds<T: bytemuck::Pod>(
    format: D,
    mut bytes: &[u8],
    [width, height]: [u32; 2],
    color: ColorFormat,
) -> Result<ImageBuffer<image::Rgba<T>, Vec<T>>>
where
    image::Rgba<T>: image::Pixel<Subpixel = T>,
{
    let mut image = ImageBuffer::new(width, height);
    let view = ImageViewMut::new(bytemuck::cast_slice_mut(&mut image), Size::new(width, height), color)
        .context("it is too large")?;
    let mut options = dds::DecodeOptions::default();
    options.memory_limit = usize::MAX;
    dds::decode(&mut bytes, view, format, &options)?;
    Ok(image)
}

fn decode_etc(kind: Etc, bytes: &[u8], [width, height]: [u32; 2]) -> Result<image::RgbaImage> {
    let decode = match kind {
        Etc::Rgb => texture2ddecoder::decode_etc2_rgb,
        Etc::PunchThrough => texture2ddecoder::decode_etc2_rgba1,
        Etc::Rgba => texture2ddecoder::decode_etc2_rgba8,
        Etc::R11 => texture2ddecoder::decode_eacr,
        Etc::Rg11 => texture2ddecoder::decode_eacrg,
    };
    let mut words = vec![0; width as usize * height as usize];
    decode(bytes, width as usize, height as usize, &mut words).map_err(|cause| anyhow!(cause))?;
    Ok(ImageBuffer::from_fn(width, height, |x, y| {
        let [b, g, r, a] = words[y as usize * width as usize + x as usize].to_le_bytes();
        image::Rgba(if kind == Etc::R11 { [r, r, r, 255] } else { [r, g, b, a] })
    }))
}
