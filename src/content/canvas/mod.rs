//! Lines, text and 8-bit pictures.

pub mod drawing;
pub mod fonts;
pub mod palette;
pub mod picture;
pub mod shapes;
pub mod text;
