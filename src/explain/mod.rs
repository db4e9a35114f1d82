//! What is drawn about a picture: diagrams, labels and cards.

mod diagram;
pub mod overlay;
mod slide;

pub use slide::Slide;
