//! What the web page and the Beamer file are told of each slide.

use crate::figure::Figure;

pub struct Page<'a> {
    pub lesson: &'a str,
    pub figure: &'a Figure,
    pub image: Image,
    /// What its labels say.
    pub labels: Vec<String>,
    /// The views of two panes, for a slider.
    pub sides: Vec<Image>,
}

/// A PNG, with its place in the deck's folder.
pub struct Image {
    pub name: String,
    pub bytes: Vec<u8>,
}
