//! Draws each pane's label in the pane's top left corner, on a *plate*: a dark, rounded rectangle.
//!
//! Most of the work is choosing a size. A label should be large enough for a lecture hall, but
//! should hide little of its pane, and the labels of one slide should match. The lengths and font
//! sizes below are for a scale of 1, which a single pane of 1920 × 1080 pixels has.

use crate::content::canvas::drawing::{Drawing, Layer};
use crate::content::canvas::fonts::Face;
use crate::content::canvas::palette::{self, ON_DARK};
use crate::content::canvas::text::TextStyle;
use crate::explain::Slide;
use crate::explain::label::{Label, SEPARATOR};
use crate::explain::sizes::{drawing_scale, min_font_size};
use crate::figure::Rect;
use glam::{UVec2, Vec2, vec2};

const TITLE: TextStyle = TextStyle {
    size: 44.0,
    face: Face::Bold,
    color: palette::rgb(ON_DARK.ink),
};
const DETAIL: TextStyle = TextStyle {
    size: 29.0,
    face: Face::Regular,
    color: palette::rgb(ON_DARK.ink),
};
const FACTS: TextStyle = TextStyle {
    size: 33.0,
    face: Face::Regular,
    color: palette::rgb(ON_DARK.blue),
};
const NOTE: TextStyle = TextStyle {
    size: 26.0,
    face: Face::Regular,
    color: palette::rgb(ON_DARK.orange),
};

/// The distance from one line to the next, as a multiple of the font size.
const LINE_HEIGHT: f32 = 1.27;
/// The distance from the top of a line to its baseline, as a multiple of the font size.
const BASELINE: f32 = 0.98;
/// The space between the pane's edge and the plate.
const MARGIN: f32 = 22.0;
/// The space between the plate's edge and the text.
const PADDING: Vec2 = vec2(20.0, 11.0);
const CORNER_RADIUS: f32 = 12.0;
/// A title cannot be read if its font is smaller than 10 pixels.
const MIN_SCALE: f32 = 10.0 / TITLE.size;

pub fn layers(slide: &Slide) -> Vec<Layer> {
    let frame = &slide.frame;
    let panes: Vec<Rect> = frame
        .panes
        .iter()
        .map(|(placement, _)| placement.shown)
        .collect();
    lay_out_plates(frame.size, &panes, &slide.labels)
        .into_iter()
        .zip(panes)
        .filter_map(|(plate, pane)| plate.into_layer(pane))
        .collect()
}

/// Returns one plate for each pane. `panes` holds the visible rectangle of each.
fn lay_out_plates(slide_size: [u32; 2], panes: &[Rect], labels: &[Label]) -> Vec<Plate> {
    // Labels are smaller when there are several rows of panes, but they shrink less than the panes
    // do: with panes of half the height, they are 78% of the size.
    let height_fraction = panes[0].height as f32 / slide_size[1] as f32;
    let ideal_scale = (drawing_scale(slide_size) * height_fraction.powf(0.35)).max(1.3 * MIN_SCALE);
    let font_size_floor = min_font_size(slide_size).max(9.0);

    let fitting_scales: Vec<f32> = panes
        .iter()
        .zip(labels)
        .map(|(pane, label)| largest_fitting_scale(label, *pane, ideal_scale, font_size_floor))
        .collect();

    // All the labels shrink to match the smallest one, but not below half the ideal scale. If one
    // pane is narrower than that allows, only its own label shrinks further.
    let smallest_scale = fitting_scales.iter().copied().fold(ideal_scale, f32::min);
    let shared_scale = smallest_scale.max(0.5 * ideal_scale);

    let mut plates = Vec::new();
    for ((pane, label), fitting_scale) in panes.iter().zip(labels).zip(fitting_scales) {
        let scale = fitting_scale.min(shared_scale);
        plates.push(Plate::new(label, *pane, scale, font_size_floor));
    }
    plates
}

/// Shrinks a label from `ideal_scale`, in steps of 5%, until its title is tidy and it leaves most
/// of the pane visible. Returns the smallest legible scale if no larger one does that.
fn largest_fitting_scale(label: &Label, pane: Rect, ideal_scale: f32, font_size_floor: f32) -> f32 {
    // The text may cover this fraction of the pane's height.
    const MAX_HEIGHT: f32 = 0.26;
    // A title shrinks to this fraction of the ideal scale before it may take a second line.
    const TWO_LINE_SCALE: f32 = 0.72;

    let min_scale = MIN_SCALE.max(font_size_floor / TITLE.size);
    let mut scale = ideal_scale;
    while scale > min_scale {
        let plate = Plate::new(label, pane, scale, font_size_floor);
        let max_title_lines = if scale > TWO_LINE_SCALE * ideal_scale {
            1
        } else {
            2
        };
        if plate.keeps_words_whole(&label.title)
            && plate.title_line_count() <= max_title_lines
            && plate.text_height() <= MAX_HEIGHT * pane.height as f32
        {
            return scale;
        }
        scale *= 0.95;
    }
    min_scale
}

/// Breaks text into lines of at most `max_width` pixels. Lines end between phrases, and a phrase is
/// broken only if it is too long for a line of its own or contains a line break.
fn wrap_between_phrases(style: &TextStyle, text: &str, max_width: f32) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for phrase in text.split(SEPARATOR) {
        if let Some(line) = lines.last_mut() {
            let longer_line = format!("{line}{SEPARATOR}{phrase}");
            if !phrase.contains('\n') && style.width(&longer_line) <= max_width {
                *line = longer_line;
                continue;
            }
        }
        lines.extend(style.wrap(phrase, max_width));
    }
    lines
}

/// A label that is broken into lines for one pane, at one scale.
struct Plate {
    lines: Vec<(TextStyle, String)>,
    scale: f32,
    /// The space that the pane has for text inside the margins and the padding, in pixels.
    max_text_size: Vec2,
}

impl Plate {
    /// Lays out a label. No font is made smaller than `font_size_floor` pixels, whatever the scale.
    fn new(label: &Label, pane: Rect, scale: f32, font_size_floor: f32) -> Self {
        // Each part of a label is cut off here, because a heading or a note can have any length.
        const MAX_CHARACTERS: usize = 400;

        let max_text_size = UVec2::from(pane.size()).as_vec2() - 2.0 * (MARGIN + PADDING) * scale;
        let paragraphs = [
            (TITLE, &label.title),
            (DETAIL, &label.detail),
            (FACTS, &label.facts),
            (FACTS, &label.score),
        ];
        let notes = label.notes.iter().map(|note| (NOTE, note));

        let mut lines = Vec::new();
        for (style, text) in paragraphs.into_iter().chain(notes) {
            let style = TextStyle {
                size: (style.size * scale).max(font_size_floor),
                ..style
            };
            let text: String = text.chars().take(MAX_CHARACTERS).collect();
            for line in wrap_between_phrases(&style, &text, max_text_size.x) {
                lines.push((style, line));
            }
        }
        Self {
            lines,
            scale,
            max_text_size,
        }
    }

    /// Returns whether each word of the title fits on a line. A word may break after a hyphen. Only
    /// ASCII words are tested, because some scripts, such as Chinese, have no spaces between words.
    fn keeps_words_whole(&self, title: &str) -> bool {
        let style = TextStyle {
            size: TITLE.size * self.scale,
            ..TITLE
        };
        title
            .split_whitespace()
            .flat_map(|word| word.split_inclusive('-'))
            .filter(|word| word.is_ascii())
            .all(|word| style.width(word) <= self.max_text_size.x)
    }

    fn title_line_count(&self) -> usize {
        // Only the title is bold.
        self.lines
            .iter()
            .filter(|(style, _)| style.face == Face::Bold)
            .count()
    }

    fn text_size(&self) -> Vec2 {
        let width = self
            .lines
            .iter()
            .map(|(style, line)| style.width(line))
            .fold(0.0, f32::max);
        vec2(width, self.text_height())
    }

    fn text_height(&self) -> f32 {
        self.lines
            .iter()
            .map(|(style, _)| style.size * LINE_HEIGHT)
            .sum()
    }

    /// Draws the plate. In a tiny pane, the last lines are dropped until the rest fit. Returns
    /// `None` if no line is left, or if the pane is only a few letters wide.
    fn into_layer(mut self, pane: Rect) -> Option<Layer> {
        while !self.lines.is_empty() && self.text_height() > self.max_text_size.y {
            self.lines.pop();
        }
        let is_too_narrow = self.max_text_size.x < 3.0 * TITLE.size * self.scale;
        if self.lines.is_empty() || is_too_narrow {
            return None;
        }

        let padding = PADDING * self.scale;
        let size = (self.text_size() + 2.0 * padding).ceil();
        let mut drawing = Drawing::new(size.as_uvec2().into());
        drawing.plate([0.0, 0.0, size.x, size.y], CORNER_RADIUS * self.scale);

        let mut top = padding.y;
        for (style, line) in &self.lines {
            drawing.text(*style, line, [padding.x, top + BASELINE * style.size]);
            top += style.size * LINE_HEIGHT;
        }

        let margin = (MARGIN * self.scale) as u32;
        Some(Layer {
            corner: [pane.x + margin, pane.y + margin],
            drawing,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::figure::Figure;
    use crate::figure::schema::{Choice, Layout};

    fn nine_panes(layout: Layout, slide_size: [u32; 2]) -> Vec<Rect> {
        let mut figure = Figure {
            layout,
            ..Figure::default()
        };
        figure.set_pane_count(9);
        let placements = figure.placements(slide_size);
        placements.iter().map(|placement| placement.shown).collect()
    }

    /// Removes the characters that a line break may replace.
    fn without_separators(text: &str) -> String {
        text.replace([' ', '·'], "")
    }

    #[test]
    fn nine_labels_stay_whole_and_inside_their_panes_from_640x360_to_8k() {
        let label = Label {
            title: "Summed-area table · λ ≤ Ж".into(),
            detail: "Parallax occlusion mapping".into(),
            facts: String::new(),
            score: "27.0 dB · FLIP 0.013 · 56.1 ms".into(),
            notes: vec!["For colour only; the other maps are trilinear".into()],
        };
        let whole_text = [&*label.title, &label.detail, &label.score, &label.notes[0]].concat();
        let labels = vec![label; 9];

        for size in [[640, 360], [1280, 1024], [7680, 4320]] {
            for &layout in Layout::ALL {
                let panes = nine_panes(layout, size);
                for (plate, pane) in lay_out_plates(size, &panes, &labels).into_iter().zip(panes) {
                    let written: String =
                        plate.lines.iter().map(|(_, line)| line.as_str()).collect();
                    assert_eq!(
                        without_separators(&written),
                        without_separators(&whole_text)
                    );

                    let text_fits = plate.text_size().cmple(plate.max_text_size + 0.1).all();
                    assert!(text_fits, "{size:?} {layout:?}");

                    let plate_rect = plate.into_layer(pane).unwrap().rect();
                    assert_eq!(plate_rect.intersect(pane), plate_rect);
                }
            }
        }
    }
}
