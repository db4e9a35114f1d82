//! A capture: a PNG that carries its figure as TOML in an iTXt chunk.

use super::atomic;
use crate::content::picture::Picture;
use crate::figure::{Figure, paths};
use anyhow::Result;
use std::fs::File;
use std::io::{BufReader, Write};
use std::path::{Path, PathBuf};

const KEYWORD: &str = "texelscope";

fn encode(file: &mut dyn Write, picture: &Picture, figure: &Figure, folder: &Path) -> Result<()> {
    let figure = Figure { size: Some([picture.width(), picture.height()]), ..figure.clone() };
    let mut encoder = png::Encoder::new(file, picture.width(), picture.height());
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_compression(png::Compression::Fast);
    encoder.set_source_srgb(png::SrgbRenderingIntent::Perceptual);
    encoder.add_itxt_chunk(KEYWORD.into(), figure.to_toml(folder))?;
    let mut writer = encoder.write_header()?;
    let mut stream = writer.stream_writer_with_size(1 << 16)?;
    let mut rgb = vec![[0_u8; 3]; picture.width() as usize];
    for row in picture.pixels().chunks_exact(picture.width() as usize) {
        rgb.iter_mut().zip(row).for_each(|(rgb, pixel)| *rgb = [pixel.red(), pixel.green(), pixel.blue()]);
        stream.write_all(rgb.as_flattened())?;
    }
    stream.finish()?;
    Ok(writer.finish()?)
}

/// Replaces any file that is there.
pub fn save_as(path: &Path, picture: &Picture, figure: &Figure) -> Result<()> {
    atomic::replace(path, |file| encode(file, picture, figure, paths::folder_of(path)))
}

/// Saves under a name that is new in `folder`, and returns it.
pub fn save_into(folder: &Path, picture: &Picture, figure: &Figure) -> Result<PathBuf> {
    atomic::create_numbered(folder, "texelscope", "png", |file| encode(file, picture, figure, folder))
}

/// The figure's text, if the file is a capture.
pub fn figure_text(path: &Path) -> Option<String> {
    let reader = png::Decoder::new(BufReader::new(File::open(path).ok()?)).read_info().ok()?;
    reader.info().utf8_text.iter().find(|chunk| chunk.keyword == KEYWORD)?.get_text().ok()
}
