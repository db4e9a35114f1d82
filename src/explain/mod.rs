//! What is drawn about a picture: diagrams, labels and cards.

mod diagram;
mod facts;
pub mod label;
pub mod overlay;
mod phrases;
mod slide;

pub use slide::Slide;
