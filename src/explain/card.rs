//! A card is a dark panel with a title, on which the inspector shows its charts and numbers about
//! one pixel.
//!
//! Cards are laid out in *card units*, from their top left corner. One unit is one pixel on a slide
//! that is 1080 pixels high, unless the slide is too narrow for the card. The methods of [`Card`]
//! take card units and convert them to pixels.

use crate::content::canvas::drawing::{Drawing, Element};
use crate::content::canvas::fonts::Face;
use crate::content::canvas::palette::{self, ON_DARK, PLATE, Rgba};
use crate::content::canvas::shapes;
use crate::content::canvas::text::TextStyle;
use glam::{Vec2, vec2};

/// The space between a card's side and its content.
pub const PADDING: f32 = 20.0;
/// The distance from a card's top to the first free space under its title.
pub const CONTENT_TOP: f32 = 62.0;

/// This size is legible in a lecture hall, even while a caption takes a fifth of the screen.
const FONT_SIZE: f32 = 30.0;
const TITLE_FONT_SIZE: f32 = 33.0;
const TITLE_BASELINE: f32 = 46.0;
const CORNER_RADIUS: f32 = 12.0;

pub struct Card {
    /// The content so far, without the background. Its positions are in pixels, not card units.
    pub drawing: Drawing,
    /// The number of pixels in one card unit.
    pub scale: f32,
}

impl Card {
    pub fn new(size: Vec2, scale: f32, title: &str) -> Self {
        let mut drawing = Drawing::new((size * scale).round().as_uvec2().into());
        let title_style = TextStyle {
            size: TITLE_FONT_SIZE * scale,
            face: Face::Bold,
            color: palette::rgb(ON_DARK.ink),
        };
        drawing.text(title_style, title, vec2(PADDING, TITLE_BASELINE) * scale);
        Self { drawing, scale }
    }

    pub fn font_size_pixels(&self) -> f32 {
        FONT_SIZE * self.scale
    }

    /// Writes one line of text. `start` is the left end of its baseline.
    pub fn write(&mut self, text: &str, start: Vec2, color: Rgba) {
        let style = TextStyle {
            size: self.font_size_pixels(),
            face: Face::Regular,
            color: palette::rgb(color),
        };
        self.drawing.text(style, text, start * self.scale);
    }

    /// Draws a rectangle of one sRGB colour. `digit` is written in its middle, and may be empty.
    pub fn swatch(&mut self, corner: Vec2, size: Vec2, color: [u8; 3], digit: &str) {
        const CENTRE_TO_DIGIT_START: Vec2 = vec2(-8.5, 11.0);

        let patch = shapes::rectangle(corner * self.scale, size * self.scale);
        self.drawing.fill(patch.clone(), palette::opaque(color));
        self.drawing.stroke(patch, self.scale, ON_DARK.quiet);

        // This rough measure of brightness runs from 0 to 765. Blue adds little, so it is ignored.
        let [red, green, _] = color.map(u32::from);
        let is_light = red + 2 * green > 400;
        let digit_color = if is_light { PLATE } else { ON_DARK.ink };
        let start = corner + size / 2.0 + CENTRE_TO_DIGIT_START;
        self.write(digit, start, digit_color);
    }

    /// Returns the content on its background. The card is widened if any text would pass its edge.
    pub fn finish(mut self) -> Drawing {
        let Vec2 {
            x: mut width,
            y: height,
        } = self.drawing.extent();
        for element in &self.drawing.elements {
            if let Element::Text(text, style, start) = element {
                width = width.max(start.x + style.width(text) + PADDING / 2.0 * self.scale);
            }
        }
        let width = width.ceil();

        let mut finished = Drawing::new([width as u32, height as u32]);
        let background =
            shapes::rounded_rectangle([0.0, 0.0, width, height], CORNER_RADIUS * self.scale);
        finished.fill(background, PLATE);
        finished.elements.append(&mut self.drawing.elements);
        finished
    }
}
