//! What is drawn about a picture: diagrams, labels and cards.

mod bilinear;
pub mod caption;
mod card;
mod close_up;
mod cross;
mod diagram;
mod facts;
mod height_field;
pub mod label;
pub mod marks;
pub mod overlay;
mod phrases;
pub mod sizes;
mod slide;

pub use diagram::Handle;
pub use slide::Slide;
