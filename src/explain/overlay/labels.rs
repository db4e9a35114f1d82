//! Dividers and labels.

use super::style::scale_of;
use crate::content::canvas::picture::{self, Picture, Sprite};
use crate::content::canvas::text::Style;
use crate::content::canvas::vector;
use crate::explain::Slide;
use crate::explain::label::Label;
use crate::figure::Rect;

const TITLE: Style = Style { size: 44.0, bold: true, color: [255, 255, 255] };
const DETAIL: Style = Style { size: 29.0, bold: false, color: [214, 222, 235] };
const FACTS: Style = Style { size: 33.0, bold: false, color: [140, 225, 255] };
const NOTE: Style = Style { size: 26.0, bold: false, color: [255, 203, 92] };
const LINE_HEIGHT: f32 = 1.27;
const MARGIN: f32 = 22.0;
const PADDING: [f32; 2] = [20.0, 11.0];
/// Smaller than this, a title is no longer legible.
const SMALLEST_SCALE: f32 = 10.0 / TITLE.size;

pub fn sprites(Slide { frame, labels, .. }: &Slide) -> Vec<Sprite> {
    let panes: Vec<_> = frame.panes.iter().map(|(placement, _)| placement.shown).collect();
    let plates = plates(frame.size, &panes, labels)
        .into_iter()
        .zip(&panes)
        .filter_map(|(plate, pane)| plate.sprite(*pane));
    panes.iter().flat_map(|pane| dividers(*pane, frame.size)).chain(plates).collect()
}

fn plates(size: [u32; 2], panes: &[Rect], labels: &[Label]) -> Vec<Plate> {
    // Labels share a size, unless one pane is so narrow that the others would suffer for it.
    let share_of_height = panes[0].height as f32 / size[1] as f32;
    let full = (scale_of(size) * share_of_height.powf(0.35)).max(1.3 * SMALLEST_SCALE);
    let fitting: Vec<_> =
        panes.iter().zip(labels).map(|(pane, label)| largest_scale(label, *pane, full)).collect();
    let shared = fitting.iter().copied().fold(full, f32::min).max(0.5 * full);
    panes
        .iter()
        .zip(labels)
        .zip(fitting)
        .map(|((pane, label), own)| Plate::new(label, *pane, own.min(shared)))
        .collect()
}

/// The lines along a pane's right and bottom edges, where it has a neighbour.
fn dividers(pane: Rect, [width, height]: [u32; 2]) -> impl Iterator<Item = Sprite> {
    let core = ((2.0 * scale_of([width, height])).round() as u32).max(1);
    let reach = core + core.div_ceil(2);
    let right =
        Rect::between([pane.right().saturating_sub(reach), pane.y], [pane.right() + reach, pane.bottom()]);
    let bottom =
        Rect::between([pane.x, pane.bottom().saturating_sub(reach)], [pane.right(), pane.bottom() + reach]);
    let edges = [
        (pane.right() < width, right, [reach - core, 0]),
        (pane.bottom() < height, bottom, [0, reach - core]),
    ];
    edges.into_iter().filter(|(inner, ..)| *inner).filter_map(|(_, line, [x, y])| {
        let mut picture = picture::blank(line.size()).ok()?;
        // A white core with dark sides shows on any picture, a checker too.
        bytemuck::cast_slice_mut(picture.data_mut()).fill([12_u8, 14, 20, 255]);
        let white = Rect::between([x, y], [line.width.saturating_sub(x), line.height.saturating_sub(y)]);
        if !white.is_empty() {
            picture::rows_mut(&mut picture, white).for_each(|row| row.fill(255));
        }
        Some(Sprite { corner: [line.x, line.y], picture })
    })
}

/// The largest scale at which a label keeps its words whole and leaves most of its pane clear.
fn largest_scale(label: &Label, pane: Rect, full: f32) -> f32 {
    let scales = std::iter::successors(Some(full), |scale| Some(scale * 0.95))
        .take_while(|scale| *scale > SMALLEST_SCALE);
    let suits = |scale: &f32| {
        let plate = Plate::new(label, pane, *scale);
        let title = Style { size: TITLE.size * scale, ..TITLE };
        let title_lines = plate.lines.iter().filter(|(style, _)| style.bold).count();
        label
            .title
            .split_whitespace()
            .flat_map(|word| word.split_inclusive('-'))
            .filter(|word| word.is_ascii())
            .all(|word| title.width(word) <= plate.room[0])
            && title_lines <= if *scale > 0.72 * full { 1 } else { 2 }
            && plate.text_size()[1] <= 0.26 * pane.height as f32
    };
    scales.into_iter().find(suits).unwrap_or(SMALLEST_SCALE)
}

/// Breaks between phrases where it can, and within them where it must.
fn by_phrases(style: &Style, text: &str, width: f32) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for phrase in text.split(" · ") {
        match lines.last_mut() {
            Some(line) if !phrase.contains('\n') && style.width(&format!("{line} · {phrase}")) <= width => {
                *line += &format!(" · {phrase}")
            }
            _ => lines.extend(style.wrap(phrase, width)),
        }
    }
    lines
}

/// A label, broken into lines for one pane.
struct Plate {
    lines: Vec<(Style, String)>,
    scale: f32,
    /// For the text.
    room: [f32; 2],
}

impl Plate {
    fn new(label: &Label, pane: Rect, scale: f32) -> Self {
        const MOST_CHARACTERS: usize = 400;
        let room = [0, 1].map(|axis| pane.size()[axis] as f32 - 2.0 * (MARGIN + PADDING[axis]) * scale);
        let notes = label.notes.iter().map(|note| (NOTE, note));
        let texts =
            [(TITLE, &label.title), (DETAIL, &label.detail), (FACTS, &label.facts), (FACTS, &label.score)]
                .into_iter()
                .chain(notes);
        let wrapped = texts.flat_map(|(style, text)| {
            let style = Style { size: (style.size * scale).max(9.0), ..style };
            let text: String = text.chars().take(MOST_CHARACTERS).collect();
            by_phrases(&style, &text, room[0]).into_iter().map(move |line| (style, line))
        });
        Self { lines: wrapped.collect(), scale, room }
    }

    fn text_size(&self) -> [f32; 2] {
        let width = self.lines.iter().map(|(style, line)| style.width(line)).fold(0.0, f32::max);
        [width, self.lines.iter().map(|(style, _)| style.size * LINE_HEIGHT).sum()]
    }

    /// In a tiny pane, as many lines as fit.
    fn sprite(mut self, pane: Rect) -> Option<Sprite> {
        while self.text_size()[1] > self.room[1] && self.lines.pop().is_some() {}
        if self.lines.is_empty() || self.room[0] < 3.0 * TITLE.size * self.scale {
            return None;
        }
        let padding = PADDING.map(|length| length * self.scale);
        let [width, height] = [0, 1].map(|axis| (self.text_size()[axis] + 2.0 * padding[axis]).ceil());
        let mut picture = Picture::new(width as u32, height as u32)?;
        vector::plate(&mut picture, [0.0, 0.0, width, height], 12.0 * self.scale);
        let mut top = padding[1];
        for (style, line) in &self.lines {
            style.draw(&mut picture, line, [padding[0], top + 0.98 * style.size]);
            top += style.size * LINE_HEIGHT;
        }
        let margin = (MARGIN * self.scale) as u32;
        Some(Sprite { corner: [pane.x + margin, pane.y + margin], picture })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::figure::Figure;
    use crate::figure::schema::{Choice, Layout};

    #[test]
    fn nine_labels_stay_whole_and_inside_their_panes_from_640x360_to_8k() {
        let label = Label {
            title: "Summed-area table · λ ≤ Ж".into(),
            detail: "Parallax occlusion mapping".into(),
            facts: String::new(),
            score: "27.0 dB · FLIP 0.013 · 56.1 ms".into(),
            notes: vec!["For colour only; the other maps are trilinear".into()],
        };
        let letters = |text: String| text.replace([' ', '·'], "");
        for (size, layout) in [[640, 360], [1280, 1024], [7680, 4320]]
            .into_iter()
            .flat_map(|size| Layout::ALL.iter().map(move |layout| (size, *layout)))
        {
            let mut figure = Figure { layout, ..Figure::default() };
            figure.set_pane_count(9);
            let panes: Vec<_> = figure.placements(size).iter().map(|placement| placement.shown).collect();
            for (plate, pane) in plates(size, &panes, &vec![label.clone(); 9]).into_iter().zip(&panes) {
                let written = plate.lines.iter().map(|(_, line)| line.as_str()).collect();
                assert_eq!(
                    letters(written),
                    letters([&*label.title, &label.detail, &label.score, &label.notes[0]].concat())
                );
                assert!(
                    (0..2).all(|axis| plate.text_size()[axis] <= plate.room[axis] + 0.1),
                    "{size:?} {layout:?}"
                );
                let rect = plate.sprite(*pane).unwrap().rect();
                assert_eq!(rect.intersect(*pane), rect);
            }
        }
    }
}
