//! What a lecturer draws on a picture to point at something.

use super::schema::Color;
use glam::Vec2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MarkKind {
    Arrow,
    Ellipse,
    Box,
    Text,
}

impl MarkKind {
    pub const ALL: [Self; 4] = [Self::Arrow, Self::Ellipse, Self::Box, Self::Text];

    pub fn name(self) -> &'static str {
        ["arrow", "ellipse", "box", "text"][self as usize]
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Mark {
    pub kind: MarkKind,
    /// An arrow's tail, a corner, or the top left of a text, as fractions of the picture.
    pub from: Vec2,
    /// An arrow's head, or the opposite corner. A text has none, and repeats `from` here.
    pub to: Vec2,
    pub text: String,
    pub color: Option<Color>,
}

impl Mark {
    pub fn new(kind: MarkKind, from: Vec2, to: Vec2) -> Self {
        Self {
            kind,
            from,
            to: if kind == MarkKind::Text { from } else { to },
            text: String::new(),
            color: None,
        }
    }
}
