//! Decoding image files.

use super::texels::{Format, Texels};
use crate::figure::schema::{Color, Slot};
use anyhow::{Result, bail, ensure};
use glam::Vec4;
use half::f16;
use image::{DynamicImage, ImageDecoder, ImageReader};
use rayon::prelude::*;
use std::io::{BufRead, Cursor, Seek};

const LONGEST_SIDE: u32 = 32768;
const MOST_PIXELS: u64 = 16384 * 16384;

/// Tells the format by the content, and turns the picture the way its EXIF data says.
fn open(data: impl BufRead + Seek) -> Result<DynamicImage> {
    let mut reader = ImageReader::new(data).with_guessed_format()?;
    if !reader.format().is_some_and(|format| format.reading_enabled()) {
        bail!("it is not a PNG, JPEG or Radiance HDR image; save it as one of those");
    }
    reader.no_limits();
    let mut decoder = reader.into_decoder()?;
    let (width, height) = decoder.dimensions();
    let pixels = u64::from(width) * u64::from(height);
    ensure!(
        (1..=MOST_PIXELS).contains(&pixels) && width.max(height) <= LONGEST_SIDE,
        "it is {width}x{height}, and the limit is {LONGEST_SIDE} pixels a side and 16384x16384 in all"
    );
    let orientation = decoder.orientation()?;
    let mut image = DynamicImage::from_decoder(decoder)?;
    image.apply_orientation(orientation);
    Ok(image)
}

/// Colours are read as sRGB, unless they are floats. The other maps are data, taken as they are.
pub fn image(data: impl BufRead + Seek, slot: Slot) -> Result<Texels> {
    let image = open(data)?;
    let size = [image.width(), image.height()];
    let plain = |format, bytes| Texels::new(size, format, bytes);
    let is_color = matches!(slot, Slot::Color | Slot::Environment);
    Ok(match image.color().bytes_per_pixel() / image.color().channel_count() {
        _ if matches!(slot, Slot::Height | Slot::Roughness) => {
            plain(Format::Unorm16, bytemuck::cast_slice(image.into_luma16().as_raw()).to_vec())
        }
        1 => plain(if is_color { Format::Srgb8 } else { Format::Unorm8 }, image.into_rgba8().into_raw()),
        2 => {
            let image = image.into_rgba16();
            Texels::from_fn(size, Format::Half, |x, y| {
                let [r, g, b, a] = image.get_pixel(x, y).0.map(|code| f32::from(code) / 65535.0);
                let [r, g, b] = if is_color { [r, g, b].map(Color::decode) } else { [r, g, b] };
                Vec4::new(r, g, b, a)
            })
        }
        _ => {
            let image = image.into_rgb32f();
            let value = |x, y| glam::Vec3::from(image.get_pixel(x, y).0).extend(1.0);
            Texels { high_range: is_color, ..Texels::from_fn(size, Format::Half, value) }
        }
    })
}

/// A bundled environment. To keep it small, it is a JPEG that holds radiance x as the sRGB code of
/// x / (1 + x), which spends its 8 bits much as the tone-mapped picture does.
pub fn companded(jpeg: &[u8]) -> Result<Texels> {
    let image = open(Cursor::new(jpeg))?.into_rgb8();
    let radiance: [[u8; 2]; 256] = std::array::from_fn(|code| {
        let squeezed = Color::decode(code as f32 / 255.0).min(0.99);
        f16::from_f32(squeezed / (1.0 - squeezed)).to_ne_bytes()
    });
    let mut bytes = vec![0; image.len() / 3 * 8];
    bytes.par_chunks_exact_mut(8).zip(image.par_chunks_exact(3)).for_each(|(texel, codes)| {
        let [r, g, b] = [0, 1, 2].map(|channel| radiance[codes[channel] as usize]);
        texel.copy_from_slice([r, g, b, f16::ONE.to_ne_bytes()].as_flattened());
    });
    Ok(Texels { high_range: true, ..Texels::new([image.width(), image.height()], Format::Half, bytes) })
}
