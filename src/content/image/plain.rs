//! Ordinary image files, by the `image` crate.

use super::limits;
use crate::content::texels::{Format, Texels};
use crate::figure::schema::{Color, Slot};
use anyhow::{Context, Result, anyhow, ensure};
use glam::Vec4;
use half::f16;
use image::{ColorType, DynamicImage, ImageDecoder, ImageError, ImageFormat, ImageReader, Limits};
use rayon::prelude::*;
use std::io::{BufRead, Cursor, Seek};

pub fn format(start: &[u8]) -> Option<ImageFormat> {
    // TGA has no signature, but its header has few valid forms.
    let is_tga = matches!(
        start,
        [
            _,
            0 | 1,
            1..=3 | 9..=11,
            _,
            _,
            _,
            _,
            0 | 15 | 16 | 24 | 32,
            _,
            _,
            _,
            _,
            _,
            _,
            _,
            _,
            8 | 15 | 16 | 24 | 32,
            ..,
        ]
    );
    let is_radiance = start.starts_with(b"#?RGBE");
    let guess = image::guess_format(start).ok().filter(ImageFormat::reading_enabled);
    guess.or(is_tga.then_some(ImageFormat::Tga)).or(is_radiance.then_some(ImageFormat::Hdr))
}

fn explained(error: ImageError) -> anyhow::Error {
    match error {
        ImageError::IoError(cause) if cause.kind() == std::io::ErrorKind::UnexpectedEof => {
            anyhow!("it is truncated")
        }
        ImageError::Limits(_) => anyhow!("its header asks for more than the limit of 16384x16384 pixels"),
        ImageError::Unsupported(kind) => anyhow!("this kind is not read; save it as a PNG ({kind})"),
        other => anyhow!("{}", other.to_string().trim()),
    }
}

fn decoder<'a>(mut data: impl BufRead + Seek + 'a) -> Result<Box<dyn ImageDecoder + 'a>> {
    let format = format(data.fill_buf()?)
        .context("it is not a PNG, JPEG, TGA, BMP, TIFF, WebP, GIF, HDR, EXR, DDS or KTX2 image")?;
    if format == ImageFormat::Hdr {
        return Ok(Box::new(image::codecs::hdr::HdrDecoder::new_nonstrict(data).map_err(explained)?));
    }
    if format == ImageFormat::Jpeg {
        ensure!(jpeg_is_whole(&mut data).unwrap_or(false), "it is truncated");
        data.rewind()?;
    }
    let mut reader = ImageReader::with_format(data, format);
    let mut limits = Limits::no_limits();
    limits.max_alloc = Some(2 * 16 * limits::MOST_PIXELS);
    reader.limits(limits);
    Ok(Box::new(reader.into_decoder().map_err(explained)?))
}

/// The decoder would fill in a missing end with grey, and say nothing.
fn jpeg_is_whole(data: &mut (impl BufRead + Seek)) -> std::io::Result<bool> {
    const END: u8 = 0xd9;
    let mut pair = [0; 2];
    loop {
        data.skip_until(0xff)?;
        pair[0] = 0xff;
        while pair[0] == 0xff {
            data.read_exact(&mut pair[..1])?;
        }
        match pair[0] {
            END => return Ok(true),
            0x00 | 0x01 | 0xd0..=0xd8 => {}
            // A segment, which may hold a thumbnail with an end of its own.
            _ => {
                data.read_exact(&mut pair)?;
                data.seek_relative((i64::from(u16::from_be_bytes(pair)) - 2).max(0))?;
            }
        }
    }
}

/// The size, and whether the values are floats.
pub fn header(data: impl BufRead + Seek) -> Result<([u32; 2], bool)> {
    let decoder = decoder(data)?;
    limits::check_size(decoder.dimensions().into(), 1)?;
    Ok((decoder.dimensions().into(), matches!(decoder.color_type(), ColorType::Rgb32F | ColorType::Rgba32F)))
}

/// Turned the way its EXIF data says.
fn open(data: impl BufRead + Seek) -> Result<DynamicImage> {
    let mut decoder = decoder(data)?;
    limits::check_size(decoder.dimensions().into(), 1)?;
    let orientation = decoder.orientation().map_err(explained)?;
    let mut image = DynamicImage::from_decoder(decoder).map_err(explained)?;
    image.apply_orientation(orientation);
    Ok(image)
}

pub fn read(data: impl BufRead + Seek, slot: Slot) -> Result<Texels> {
    Ok(for_slot(open(data)?, slot))
}

/// Colours are read as sRGB, unless they are floats. The other maps are data, taken as they are.
pub fn for_slot(image: DynamicImage, slot: Slot) -> Texels {
    let size = [image.width(), image.height()];
    let bytes_per_channel = image.color().bytes_per_pixel() / image.color().channel_count();
    match bytes_per_channel {
        _ if slot == Slot::Normal && image.color().channel_count() == 2 => {
            let image = image.into_luma_alpha16();
            let value = |x, y| {
                glam::Vec2::from(image.get_pixel(x, y).0.map(|code| f32::from(code) / 65535.0))
                    .extend(0.0)
                    .extend(1.0)
            };
            Texels::from_fn(size, Format::Half, value)
        }
        4 if slot.is_scalar() => {
            let image = image.into_rgb32f();
            // Heights in a float file may be in any unit.
            let (low, high) = image
                .iter()
                .filter(|x| x.is_finite())
                .fold((0.0_f32, 1.0_f32), |(low, high), x| (low.min(*x), high.max(*x)));
            Texels::from_fn(size, Format::Unorm16, |x, y| {
                Vec4::splat((image.get_pixel(x, y)[0] - low) / (high - low))
            })
        }
        _ if slot.is_scalar() => {
            Texels::new(size, Format::Unorm16, bytemuck::cast_slice(image.into_luma16().as_raw()).to_vec())
        }
        1 => Texels::new(
            size,
            if slot.is_color() { Format::Srgb8 } else { Format::Unorm8 },
            image.into_rgba8().into_raw(),
        ),
        2 => {
            let image = image.into_rgba16();
            Texels::from_fn(size, Format::Half, |x, y| {
                let value = Vec4::from(image.get_pixel(x, y).0.map(f32::from)) / 65535.0;
                if slot.is_color() { value.truncate().map(Color::decode).extend(value.w) } else { value }
            })
        }
        _ => {
            let image = image.into_rgba32f();
            // `max` also turns NaN into 0.
            let value = |x, y| {
                Vec4::from(image.get_pixel(x, y).0.map(|value| value.max(0.0)))
                    .min(Vec4::INFINITY.with_w(1.0))
            };
            Texels { high_range: slot.is_color(), ..Texels::from_fn(size, Format::Half, value) }
        }
    }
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
