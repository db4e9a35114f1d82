//! The picture that a diagram is drawn on.

use crate::content::canvas::picture::Picture;
use crate::content::canvas::text::Style;
use crate::figure::schema::Color;
use glam::{Vec2, Vec3, Vec4};

pub struct Sheet {
    pub picture: Picture,
    /// For the pane's label.
    pub facts: String,
    pub(super) has_captions: bool,
    pub(super) ink: [u8; 3],
    /// The corner and the size of what the label leaves free.
    pub(super) room: (Vec2, Vec2),
}

impl Sheet {
    /// Centred under `top`.
    pub(super) fn caption(&mut self, text: &str, top: Vec2, size: f32) {
        let style = Style { size, bold: false, color: self.ink };
        if self.has_captions && size >= 7.0 {
            style.draw(&mut self.picture, text, [top.x - style.width(text) / 2.0, top.y + 1.15 * size]);
        }
    }
}

pub fn linear(codes: [u8; 3]) -> Vec4 {
    Vec3::from(Color(codes).linear()).extend(1.0)
}
