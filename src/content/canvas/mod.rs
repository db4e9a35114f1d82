//! Drawing text and lines into 8-bit pictures.

pub mod picture;
pub mod system_fonts;
pub mod text;
pub mod vector;
