//! The sheet that a diagram is drawn on, which is also the result of drawing the diagram.
//!
//! `diagram::draw` makes one blank sheet for a pane and passes it to the diagram's module. Besides
//! the drawing, the sheet collects text for the pane's label, the numbers that the diagram shows,
//! and the points that the user can drag. All positions on a sheet are in pixels from the top left
//! corner of the pane's view. Most diagrams draw through a `Board`, which has units of its own.

use crate::content::canvas::drawing::Drawing;
use crate::content::canvas::fonts::Face;
use crate::content::canvas::palette::{self, Palette};
use crate::content::canvas::text::TextStyle;
use crate::figure::schema::{Color, Key};
use glam::{Mat3, Vec2, Vec3, Vec4};
use serde_json::{Map, Value};

/// A caption whose text would be smaller than this many pixels is left out.
const MIN_CAPTION_SIZE: f32 = 7.0;

pub struct Sheet {
    /// The drawing, which covers the pane's whole view.
    pub drawing: Drawing,
    /// A line about the diagram for the pane's label, such as the memory that a texture takes.
    pub facts: String,
    /// The numbers that the diagram shows, by name. `texelscope render --json` prints them.
    pub numbers: Map<String, Value>,
    pub handles: Vec<Handle>,
    pub(super) has_captions: bool,
    pub(super) palette: Palette,
    /// The smallest text size, in pixels, that an audience can read from the back of the room.
    pub(super) min_text_size: f32,
    /// The top left corner and the size of the rectangle that the pane's label leaves free.
    pub(super) free_area: (Vec2, Vec2),
}

/// A point that the user can drag to change a setting.
#[derive(Clone, Copy, Debug)]
pub struct Handle {
    pub pixel: Vec2,
    /// The setting that dragging changes.
    pub key: Key,
    /// Maps the pointer's pixel to the setting's new value, in homogeneous coordinates: the result
    /// must be divided by its z. A setting that is a single number takes the x.
    pub value_from_pixel: Mat3,
}

impl Sheet {
    /// Returns the style for plain text of `size` pixels, or of the smallest readable size if that
    /// is larger.
    pub(super) fn text_style(&self, size: f32) -> TextStyle {
        TextStyle {
            size: size.max(self.min_text_size),
            face: Face::Regular,
            color: palette::rgb(self.palette.ink),
        }
    }

    /// Draws a caption centred below the point `top`. The caption is left out if it would have to
    /// be at least twice `size` to be readable, because it would then cover its neighbours.
    pub(super) fn caption(&mut self, text: &str, top: Vec2, size: f32) {
        let style = self.text_style(size);
        if self.has_captions && style.size >= MIN_CAPTION_SIZE && style.size < 2.0 * size {
            let baseline_start = top + Vec2::new(-style.width(text) / 2.0, 1.1 * style.size);
            self.drawing.text(style, text, baseline_start);
        }
    }
}

/// Converts 8-bit sRGB values to an opaque linear colour.
pub fn linear_from_srgb(srgb: [u8; 3]) -> Vec4 {
    Vec3::from(Color(srgb).to_linear()).extend(1.0)
}
