//! Where things go on a slide of PowerPoint or a page of a PDF, in points from the top left.

use crate::content::canvas::palette::{self, Palette};
use crate::content::canvas::text::Style;
use crate::explain::caption::{self, Line};
use glam::{UVec2, Vec2, vec2};

pub const SLIDE: Vec2 = vec2(960.0, 540.0);

#[derive(Clone, Copy)]
pub struct Area {
    pub corner: Vec2,
    pub size: Vec2,
}

const fn row(top: f32, height: f32) -> Area {
    Area { corner: vec2(30.0, top), size: vec2(SLIDE.x - 60.0, height) }
}

/// One for the title, the description and the formula, with the size of its letters.
pub const WORDS: [(Area, f32); 3] =
    [(row(9.0, 36.0), 26.0), (row(457.0, 54.0), 14.0), (row(512.0, 21.0), 14.0)];
const PICTURE: Area = row(48.0, 405.0);

/// As large as it can be at its own shape.
pub fn picture(pixels: [u32; 2]) -> Area {
    let shape = UVec2::from(pixels).as_vec2();
    let size = shape * (PICTURE.size / shape).min_element();
    Area { corner: PICTURE.corner + (PICTURE.size - size) / 2.0, size }
}

/// The text of [`WORDS`] number `which`, made to fit its area.
pub fn lines(which: usize, text: &str, palette: Palette) -> Vec<Line> {
    let ((area, size), color) = (WORDS[which], [palette.ink, palette.ink, palette.orange][which]);
    caption::fitted(&[(Style { size, bold: which == 0, color: palette::rgb(color) }, text)], area.size).0
}
