//! Draws the strip that `--with-text` adds under a saved picture, with the figure's title, caption
//! and formula. Slides do not use it: `src/page/` lays them out.

use super::sizes::{CAPTION_HEIGHT_FRACTION, legible_font_size};
use crate::content::canvas::drawing::Drawing;
use crate::content::canvas::fonts::Face;
use crate::content::canvas::palette;
use crate::content::canvas::shapes;
use crate::content::canvas::text::{self, TextStyle};
use crate::figure::Figure;
use crate::page::theme::Theme;
use glam::{Vec2, vec2};

/// The distance from one line of text to the next, as a multiple of the font size.
pub const LINE_HEIGHT: f32 = 1.25;
/// The distance from the top of a line to its baseline, as a multiple of the font size.
const BASELINE: f32 = 0.97;

/// The style and the text of one line, and the position of the left end of its baseline.
type Line = (TextStyle, String, Vec2);

/// Lays out paragraphs one under another, and shrinks their fonts until they fit into `area`.
/// Returns the lines and their total height. Extremely long text may still be too high.
fn fit_paragraphs(paragraphs: &[(TextStyle, &str)], area: Vec2) -> (Vec<Line>, f32) {
    const MIN_SCALE: f32 = 0.05;

    let mut scale = 1.0;
    loop {
        let (lines, height) = lay_out(paragraphs, area.x, scale);
        if height <= area.y || scale < MIN_SCALE {
            return (lines, height);
        }
        // A smaller font gives both lower lines and fewer lines, so the height goes roughly with
        // the square of the scale. The limits make each try at least 3% and at most 50% smaller.
        scale *= (area.y / height).sqrt().clamp(0.5, 0.97);
    }
}

/// Breaks paragraphs into lines of at most `width`, with their font sizes multiplied by `scale`.
/// Returns the lines and their total height.
fn lay_out(paragraphs: &[(TextStyle, &str)], width: f32, scale: f32) -> (Vec<Line>, f32) {
    let mut lines = Vec::new();
    let mut top = 0.0;
    for (style, paragraph) in paragraphs {
        let style = TextStyle {
            size: style.size * scale,
            ..*style
        };
        let is_right_to_left = text::is_right_to_left(paragraph);
        for line in style.wrap(paragraph, width) {
            // Text that is read from right to left is aligned to the right edge.
            let left = if is_right_to_left {
                width - style.width(&line)
            } else {
                0.0
            };
            lines.push((style, line, vec2(left, top + BASELINE * style.size)));
            top += LINE_HEIGHT * style.size;
        }
    }
    (lines, top)
}

/// Draws the caption for a screen whose size in pixels is `screen`.
///
/// The caption is as wide as the screen. It normally takes a fixed fraction of the screen's height,
/// and grows for long text, but never beyond `max_height`.
fn draw(figure: &Figure, screen: Vec2, max_height: f32) -> Drawing {
    // Font sizes here are multiples of the smallest legible size.
    const PREFERRED_SIZE: f32 = 1.15;
    const TITLE_ENLARGEMENT: f32 = 1.25;

    let Theme {
        background,
        palette,
    } = Theme::for_figures([figure]);
    let legible_size = legible_font_size(screen.y);
    let style = |relative_size: f32, color| TextStyle {
        size: relative_size * legible_size,
        face: Face::Regular,
        color: palette::rgb(color),
    };
    let [title, description, formula] = figure.texts();
    let paragraphs = |relative_size: f32| {
        let title_style = TextStyle {
            face: Face::Bold,
            ..style(TITLE_ENLARGEMENT * relative_size, palette.ink)
        };
        [
            (title_style, title),
            (style(relative_size, palette.ink), description),
            (style(relative_size, palette.orange), formula),
        ]
    };

    // Use the preferred size if the text then fits the normal height. Otherwise use the smallest
    // legible size and let the caption grow. The text shrinks further only at `max_height`.
    let margin = vec2(1.2, 0.35) * legible_size;
    let normal_height = (CAPTION_HEIGHT_FRACTION * screen.y).ceil().min(max_height);
    let text_area = |height: f32| (screen.with_y(height) - 2.0 * margin).max(Vec2::ONE);
    let (mut lines, mut text_height) =
        fit_paragraphs(&paragraphs(PREFERRED_SIZE), text_area(f32::MAX));
    if text_height > text_area(normal_height).y {
        (lines, text_height) = fit_paragraphs(&paragraphs(1.0), text_area(max_height));
    }

    let height = (text_height + 2.0 * margin.y).clamp(normal_height, max_height);
    let mut drawing = Drawing::new([screen.x as u32, height as u32]);
    drawing.fill(shapes::rectangle(Vec2::ZERO, drawing.extent()), background);
    for (line_style, line, start) in &lines {
        drawing.text(*line_style, line, *start + margin);
    }
    drawing
}

/// Returns the caption to put under a saved picture of this size. Returns `None` if the figure has
/// no text, or is to be saved without it.
pub fn for_saved_picture(figure: &Figure, [width, height]: [u32; 2]) -> Option<Drawing> {
    if !figure.with_text || !figure.has_text() {
        return None;
    }
    // The picture and a caption of the normal height would fill this screen together.
    let screen = vec2(
        width as f32,
        height as f32 / (1.0 - CAPTION_HEIGHT_FRACTION),
    );
    Some(draw(figure, screen, height as f32))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The font shrinks to fit a long text, so its lines are longer too. Work that grows with the
    /// square of a line's length, or of the number of lines, would pass the limit many times over.
    #[test]
    fn laying_out_a_long_text_examines_each_byte_only_a_few_times() {
        const LENGTH: usize = 1500;
        const MAX_TIMES_PER_BYTE: usize = 60;
        let style = TextStyle {
            size: 20.0,
            face: Face::Regular,
            color: [0; 3],
        };

        for unit in ["a mip-map of it ", "AVi", "سلام", "1\n"] {
            let paragraph = unit.repeat(LENGTH / unit.len());
            text::BYTES_EXAMINED.set(0);
            fit_paragraphs(&[(style, &paragraph)], vec2(2000.0, 30.0));
            let times_per_byte = text::BYTES_EXAMINED.get() / LENGTH;
            assert!(
                (1..=MAX_TIMES_PER_BYTE).contains(&times_per_byte),
                "{unit:?}: {times_per_byte}"
            );
        }
    }
}
