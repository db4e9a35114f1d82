//! Drawing text into an image. The asset generators use this file too.

use super::system_fonts::{self, SystemFont};
use ab_glyph::{Font as _, FontRef, GlyphId, PxScale, ScaleFont, point};
use std::sync::LazyLock;
use tiny_skia::Pixmap;

/// A typeface, then one with more signs for the characters that the first lacks.
type Faces = [FontRef<'static>; 2];

fn faces(data: [&'static [u8]; 2]) -> Faces {
    data.map(|bytes| FontRef::try_from_slice(bytes).expect("a bundled font"))
}

pub fn regular_fonts() -> [&'static [u8]; 2] {
    [ttf_noto_sans::REGULAR, dejavu::sans::regular()]
}

static REGULAR: LazyLock<Faces> = LazyLock::new(|| faces(regular_fonts()));
static BOLD: LazyLock<Faces> = LazyLock::new(|| faces([ttf_noto_sans::BOLD, dejavu::sans::regular()]));

/// For a character that needs one.
pub fn system_font(character: char) -> Option<&'static SystemFont> {
    let is_bundled = character.is_control() || REGULAR.iter().any(|face| face.glyph_id(character).0 != 0);
    if is_bundled { None } else { system_fonts::with(character) }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Style {
    /// The height of an em, in pixels.
    pub size: f32,
    pub bold: bool,
    /// sRGB.
    pub color: [u8; 3],
}

impl Style {
    fn glyph(&self, character: char) -> (&'static FontRef<'static>, GlyphId, PxScale) {
        let faces: &Faces = if self.bold { &BOLD } else { &REGULAR };
        let bundled = faces.iter().find(|face| face.glyph_id(character).0 != 0);
        let face = bundled.or_else(|| Some(&system_font(character)?.face)).unwrap_or(&faces[0]);
        let scale = self.size * face.height_unscaled() / face.units_per_em().unwrap_or(1000.0);
        (face, face.glyph_id(character), scale.into())
    }

    fn advance(&self, character: char) -> f32 {
        let (face, glyph, scale) = self.glyph(character);
        face.as_scaled(scale).h_advance(glyph)
    }

    pub fn width(&self, text: &str) -> f32 {
        text.chars().map(|character| self.advance(character)).sum()
    }

    /// Breaks text into lines no wider than `width`: between words or after a hyphen, or else anywhere.
    pub fn wrap(&self, text: &str, width: f32) -> Vec<String> {
        let mut lines = Vec::new();
        for paragraph in text.lines() {
            let mut line = String::new();
            let pieces = paragraph.split_whitespace().flat_map(|word| word.split_inclusive('-').enumerate());
            for (index, word) in pieces {
                if !line.is_empty() {
                    line.extend((index == 0).then_some(' '));
                    if self.width(&line) + self.width(word) > width {
                        lines.push(std::mem::take(&mut line).trim_end().to_owned());
                    }
                }
                for character in word.chars() {
                    if !line.is_empty() && self.width(&line) + self.advance(character) > width + 0.01 {
                        lines.push(std::mem::take(&mut line));
                    }
                    line.push(character);
                }
            }
            lines.push(line);
        }
        lines
    }

    /// Draws one line, with its baseline starting at `[x, y]`.
    pub fn draw(&self, canvas: &mut Pixmap, text: &str, [mut x, y]: [f32; 2]) {
        let (width, height) = (canvas.width() as i32, canvas.height() as i32);
        let ink = [self.color[0], self.color[1], self.color[2], 255];
        for character in text.chars() {
            let (face, glyph, scale) = self.glyph(character);
            if let Some(outline) =
                face.outline_glyph(glyph.with_scale_and_position(scale, point(x, y.round())))
            {
                let corner = outline.px_bounds().min;
                outline.draw(|right, down, coverage| {
                    let (x, y) = (corner.x as i32 + right as i32, corner.y as i32 + down as i32);
                    if (0..width).contains(&x) && (0..height).contains(&y) {
                        let pixel =
                            &mut canvas.data_mut()[4 * (y as usize * width as usize + x as usize)..][..4];
                        for (old, new) in pixel.iter_mut().zip(ink) {
                            *old = (f32::from(*old) + (f32::from(new) - f32::from(*old)) * coverage.min(1.0))
                                .round() as u8;
                        }
                    }
                });
            }
            x += self.advance(character);
        }
    }
}
