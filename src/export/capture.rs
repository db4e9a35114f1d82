//! Writes a **capture**: a PNG that also contains the figure that it shows.
//!
//! The figure is stored as TOML in an iTXt chunk, which is PNG's place for UTF-8 text. Other
//! programs see an ordinary picture, and `content/captures.rs` reads the figure back to restore the
//! view. File paths in the figure are made relative to the folder that the PNG is saved in.

use super::atomic;
use crate::content::canvas::picture::{self, Picture};
use crate::content::captures::FIGURE_CHUNK_KEYWORD;
use crate::figure::{Figure, limits, paths};
use anyhow::{Context, Result};
use png::text_metadata::{EncodableTextChunk, ITXtChunk};
use std::io::Write;
use std::path::{Path, PathBuf};

/// The most compressed bytes in each chunk of pixel data.
const CHUNK_BYTES: usize = 1 << 16;

/// Saves a capture at `path`, replacing any file that is there.
pub(super) fn save_as(path: &Path, picture: &Picture, figure: &Figure) -> Result<()> {
    atomic::deliver(path, |file| {
        encode(file, picture, figure, paths::folder_of(path))
    })
}

/// Saves a capture in `folder` as `texelscope-NNN.png`, and returns its path. NNN is one more than
/// the highest number there.
pub fn save_numbered(folder: &Path, picture: &Picture, figure: &Figure) -> Result<PathBuf> {
    atomic::create_numbered(folder, "texelscope", "png", |file| {
        encode(file, picture, figure, folder)
    })
}

/// Writes the bytes of a capture that will be saved in `folder`.
pub(super) fn encode(
    file: &mut dyn Write,
    picture: &Picture,
    figure: &Figure,
    folder: &Path,
) -> Result<()> {
    let encoder = new_encoder(file, [picture.width(), picture.height()], figure, folder)?;
    write_pixels(encoder, picture, figure.has_transparent_backdrop())
}

/// How hard to compress a PNG.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Effort {
    Quick,
    /// This takes several times as long, and gives a smaller file with the same pixels.
    Thorough,
}

/// Returns a PNG that has no figure yet. [`with_figure`] turns it into a capture.
pub(super) fn encode_plain(picture: &Picture, has_alpha: bool, effort: Effort) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut encoder = plain_encoder(&mut bytes, [picture.width(), picture.height()], has_alpha);
    if effort == Effort::Thorough {
        encoder.set_compression(png::Compression::Balanced);
        encoder.set_filter(png::Filter::Adaptive);
    }
    write_pixels(encoder, picture, has_alpha)?;
    Ok(bytes)
}

/// Puts a figure into a PNG from [`encode_plain`], without compressing its pixels again. The
/// figure's `size` must be set.
pub(super) fn with_figure(png: &[u8], figure: &Figure, folder: &Path) -> Result<Vec<u8>> {
    /// The length of a PNG's signature and first chunk.
    const HEADER_BYTES: usize = 33;

    let mut bytes = png[..HEADER_BYTES].to_vec();
    ITXtChunk::new(FIGURE_CHUNK_KEYWORD, figure_toml(figure, folder)?).encode(&mut bytes)?;
    bytes.extend(&png[HEADER_BYTES..]);
    Ok(bytes)
}

fn figure_toml(figure: &Figure, folder: &Path) -> Result<String> {
    let toml = figure.to_toml(folder);
    limits::DOCUMENT
        .check(toml.len() as u64)
        .context("cannot store the figure in the picture")?;
    Ok(toml)
}

fn plain_encoder<W: Write>(
    file: W,
    [width, height]: [u32; 2],
    has_alpha: bool,
) -> png::Encoder<'static, W> {
    let mut encoder = png::Encoder::new(file, width, height);
    encoder.set_color(if has_alpha {
        png::ColorType::Rgba
    } else {
        png::ColorType::Rgb
    });
    encoder.set_compression(png::Compression::Fast);
    encoder.set_filter(png::Filter::Up);
    encoder.set_source_srgb(png::SrgbRenderingIntent::Perceptual);
    encoder
}

fn write_pixels<W: Write>(
    encoder: png::Encoder<W>,
    picture: &Picture,
    has_alpha: bool,
) -> Result<()> {
    let mut writer = encoder.write_header()?;

    // Converting one row at a time avoids a second copy of a large picture.
    let mut stream = writer.stream_writer_with_size(CHUNK_BYTES)?;
    for row in picture.pixels().chunks_exact(picture.width() as usize) {
        stream.write_all(&picture::file_bytes(row, has_alpha))?;
    }
    stream.finish()?;
    Ok(writer.finish()?)
}

/// Returns a PNG encoder that already holds the figure, for a capture that will be saved in
/// `folder`. The encoder expects RGBA if the figure has a transparent backdrop, and otherwise RGB.
pub(super) fn new_encoder<W: Write>(
    file: W,
    picture_size: [u32; 2],
    figure: &Figure,
    folder: &Path,
) -> Result<png::Encoder<'static, W>> {
    let mut encoder = plain_encoder(file, picture_size, figure.has_transparent_backdrop());

    // To draw the same picture again, the figure needs its size before it was enlarged. A caption
    // adds to the picture's height, so in that case the size must come from the figure.
    let rendered_size = if figure.with_text {
        figure.size_or_default()
    } else {
        picture_size.map(|side| side / figure.enlarge)
    };
    let stored_figure = Figure {
        size: Some(rendered_size),
        ..figure.clone()
    };
    let toml = figure_toml(&stored_figure, folder)?;
    encoder.add_itxt_chunk(FIGURE_CHUNK_KEYWORD.into(), toml)?;
    Ok(encoder)
}
