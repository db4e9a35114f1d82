//! Draws the caption: the strip under a picture that holds the figure's title, description and
//! formula.
//!
//! The window shows it during a presentation, and a saved picture can include it. The deck
//! exporters place the text themselves, but share the colours and the text fitting of this file.

use super::sizes::{CAPTION_HEIGHT_FRACTION, legible_font_size};
use crate::content::canvas::drawing::Drawing;
use crate::content::canvas::palette::{self, PLATE, Palette, Rgba};
use crate::content::canvas::shapes;
use crate::content::canvas::text::{self, TextStyle};
use crate::figure::Figure;
use crate::figure::schema::Backdrop;
use glam::{Vec2, vec2};

/// The distance from one line of text to the next, as a multiple of the font size.
pub const LINE_HEIGHT: f32 = 1.25;
/// The distance from the top of a line to its baseline, as a multiple of the font size.
const BASELINE: f32 = 0.97;

/// The style and the text of one line, and the position of the left end of its baseline.
pub type Line = (TextStyle, String, Vec2);

/// Returns the background colour and the text colours that suit these figures. The background is
/// white if most of the figures have a light backdrop, and dark otherwise.
pub fn background_and_palette<'a>(
    figures: impl IntoIterator<Item = &'a Figure>,
) -> (Rgba, Palette) {
    const WHITE: Rgba = [255; 4];

    let (light, dark): (Vec<_>, Vec<_>) = figures
        .into_iter()
        .partition(|figure| has_light_backdrop(figure));
    if light.len() > dark.len() {
        (WHITE, Palette::for_backdrop(Backdrop::White))
    } else {
        (PLATE, Palette::for_backdrop(Backdrop::Plain))
    }
}

fn has_light_backdrop(figure: &Figure) -> bool {
    figure.panes.iter().any(|pane| {
        matches!(
            pane.settings().backdrop,
            Backdrop::White | Backdrop::Transparent
        )
    })
}

/// Lays out paragraphs one under another, and shrinks their fonts until they fit into `area`.
/// Returns the lines and their total height. Extremely long text may still be too high.
pub fn fit_paragraphs(paragraphs: &[(TextStyle, &str)], area: Vec2) -> (Vec<Line>, f32) {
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
/// and grows for long text, but never beyond `max_height`. The top right corner shows the first of
/// `remarks` that fits beside the first line. If none fits, the text makes room for the last one.
pub fn draw(figure: &Figure, screen: Vec2, max_height: f32, remarks: &[&str]) -> Drawing {
    // Font sizes here are multiples of the smallest legible size.
    const PREFERRED_SIZE: f32 = 1.15;
    const TITLE_ENLARGEMENT: f32 = 1.25;

    let (background, palette) = background_and_palette([figure]);
    let legible_size = legible_font_size(screen.y);
    let style = |relative_size: f32, color| TextStyle {
        size: relative_size * legible_size,
        bold: false,
        color: palette::rgb(color),
    };
    let [title, description, formula] = figure.texts();
    let paragraphs = |relative_size: f32| {
        let title_style = TextStyle {
            bold: true,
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
    let lay_out_in = |width: f32| {
        let text_area = |height: f32| (vec2(width, height) - 2.0 * margin).max(Vec2::ONE);
        let preferred = fit_paragraphs(&paragraphs(PREFERRED_SIZE), text_area(f32::MAX));
        if preferred.1 <= text_area(normal_height).y {
            preferred
        } else {
            fit_paragraphs(&paragraphs(1.0), text_area(max_height))
        }
    };
    let (mut lines, mut text_height) = lay_out_in(screen.x);

    let remark_style = style(1.0, palette.quiet);
    let remark_left = |remark: &str| screen.x - margin.x - remark_style.width(remark);
    let first_line_end = lines.first().map_or(0.0, |(line_style, line, start)| {
        margin.x + start.x + line_style.width(line)
    });
    let fitting_remark = remarks
        .iter()
        .find(|remark| first_line_end + margin.x < remark_left(remark));
    let remark = fitting_remark.or(remarks.last());
    if let Some(remark) = remark.filter(|_| fitting_remark.is_none()) {
        (lines, text_height) = lay_out_in(remark_left(remark));
    }

    let height = (text_height + 2.0 * margin.y).clamp(normal_height, max_height);
    let mut drawing = Drawing::new([screen.x as u32, height as u32]);
    drawing.fill(shapes::rectangle(Vec2::ZERO, drawing.extent()), background);
    if let Some(remark) = remark {
        let baseline = margin.y + 1.3 * legible_size;
        drawing.text(remark_style, remark, [remark_left(remark), baseline]);
    }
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
    Some(draw(figure, screen, height as f32, &[]))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::content::canvas::drawing::Element;
    use crate::figure::lesson;

    /// The font shrinks to fit a long text, so its lines are longer too. Work that grows with the
    /// square of a line's length, or of the number of lines, would pass the limit many times over.
    #[test]
    fn laying_out_a_long_text_examines_each_byte_only_a_few_times() {
        const LENGTH: usize = 1500;
        const MAX_TIMES_PER_BYTE: usize = 60;
        let style = TextStyle {
            size: 20.0,
            bold: false,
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

    #[test]
    fn the_step_counter_shows_beside_any_title() {
        let long_remark = format!("{}, step 4 of 18", "A very long lesson title ".repeat(9));
        let draw_titled = |title: &str| {
            let figure = Figure {
                title: title.into(),
                ..Figure::default()
            };
            let remarks = [long_remark.as_str(), "4 of 18"];
            let drawing = draw(&figure, vec2(1024.0, 768.0), 146.0, &remarks);
            let texts = drawing
                .elements
                .into_iter()
                .filter_map(|element| match element {
                    Element::Text(text, style, start) => Some((start[0], style.width(&text), text)),
                    _ => None,
                });
            texts.collect::<Vec<_>>()
        };

        for title in ["Short".into(), "A long step title ".repeat(8)] {
            let texts = draw_titled(&title);
            let (counter_left, _, counter) = &texts[0];
            assert_eq!(counter, "4 of 18");
            assert!(
                texts[1..]
                    .iter()
                    .all(|(left, width, _)| left + width < *counter_left)
            );
        }
    }

    #[test]
    fn every_caption_of_the_course_fits_a_small_projector_at_a_legible_size() {
        // This is 1/45 of the screen's height, rounded down.
        const LEGIBLE_SIZE: f32 = 17.06;
        let screen = vec2(1024.0, 768.0);

        let course = lesson::course().unwrap();
        for step in course.iter().flat_map(|lesson| &lesson.steps) {
            let drawing = draw(
                &step.figure,
                screen,
                screen.y * CAPTION_HEIGHT_FRACTION,
                &[],
            );
            for element in &drawing.elements {
                if let Element::Text(_, style, _) = element {
                    assert!(style.size >= LEGIBLE_SIZE, "{}", step.figure.title);
                }
            }
        }
    }
}
