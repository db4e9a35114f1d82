//! What the decoders read from. It is one type, since each further one would compile them all again.

use crate::content::files;
use anyhow::Result;
use std::io::{BufReader, Cursor, Read, Seek};
use std::path::Path;

pub trait Seekable: Read + Seek {}

impl<T: Read + Seek> Seekable for T {}

pub type Stream<'a> = BufReader<Box<dyn Seekable + 'a>>;

const BUFFER_BYTES: usize = 1 << 16;

pub fn of_file(path: &Path) -> Result<Stream<'static>> {
    Ok(BufReader::with_capacity(BUFFER_BYTES, Box::new(files::open(path)?.into_inner())))
}

pub fn of_bytes(bytes: &[u8]) -> Stream<'_> {
    BufReader::with_capacity(BUFFER_BYTES, Box::new(Cursor::new(bytes)))
}
