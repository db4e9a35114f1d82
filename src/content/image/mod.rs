//! Reading images of every kind. A file's content decides its format, never its name.

mod compress;
pub mod container;
pub mod cube;
mod dds;
pub mod encoding;
mod ktx;
mod limits;
mod plain;
pub mod volume;

use super::files;
use super::texels::Texels;
use crate::figure::schema::Slot;
use anyhow::Result;
use container::Container;
pub use plain::companded;
use std::io::{BufRead, Cursor, Seek};
use std::path::Path;

/// From a file's first bytes.
pub fn is_image(start: &[u8]) -> bool {
    is_container(start) || plain::format(start).is_some()
}

fn is_container(start: &[u8]) -> bool {
    start.starts_with(dds::MAGIC) || start.starts_with(ktx::MAGIC)
}

pub fn is_container_file(path: &Path) -> bool {
    files::read_start(path, 16).is_ok_and(|start| is_container(&start))
}

fn read_container(mut data: impl BufRead + Seek) -> Result<Option<Container>> {
    Ok(match data.fill_buf()? {
        start if start.starts_with(dds::MAGIC) => Some(dds::read(data)?),
        start if start.starts_with(ktx::MAGIC) => Some(ktx::read(data)?),
        _ => None,
    })
}

/// `None` for a file that is not DDS or KTX2.
pub fn container(path: &Path) -> Result<Option<Container>> {
    let file = files::open(path)?;
    files::decoding(path.display(), || read_container(file))
}

fn read(mut data: impl BufRead + Seek, slot: Slot, layer: u32) -> Result<Texels> {
    match read_container(&mut data)? {
        Some(container) => container.decode(layer, 0, slot),
        None => plain::read(data, slot),
    }
}

/// `layer` picks from a container that holds several images.
pub fn from_file(path: &Path, slot: Slot, layer: u32) -> Result<Texels> {
    let file = files::open(path)?;
    files::decoding(path.display(), || read(file, slot, layer))
}

pub fn from_bytes(name: &str, bytes: &[u8], slot: Slot) -> Result<Texels> {
    files::decoding(name, || read(Cursor::new(bytes), slot, 0))
}

/// Whether the file is made to be an environment: a cube, or a panorama of high dynamic range.
pub fn is_environment(path: &Path) -> Result<bool> {
    if let Some(container) = container(path)? {
        return Ok(container.is_cube);
    }
    let file = files::open(path)?;
    let ([width, height], is_float) = files::decoding(path.display(), || plain::header(file))?;
    Ok(is_float && (width == 2 * height || width * 3 == height * 4 || width * 4 == height * 3)
        || width == 6 * height
        || height == 6 * width)
}
