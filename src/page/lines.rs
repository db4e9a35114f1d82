//! Breaks one paragraph into lines. Its spans may have different styles, and may be formulas.

use super::blocks::{self, Alignment, Span, SpanStyle};
use super::tex::Formula;
use crate::content::canvas::drawing::Element;
use crate::content::canvas::fonts::Face;
use crate::content::canvas::palette::{self, Palette};
use crate::content::canvas::text::TextStyle;
use glam::{Vec2, vec2};

/// The room above and below the baseline of an ordinary line, as multiples of the font size.
pub const ASCENT: f32 = 0.97;
const DESCENT: f32 = 0.28;
pub const LINE_HEIGHT: f32 = ASCENT + DESCENT;

/// Monospaced letters look larger than others, so they are shrunk by this factor within a line.
const INLINE_CODE_SCALE: f32 = 0.92;

/// What a paragraph is set with.
#[derive(Clone, Copy)]
pub struct Setter {
    pub font_size: f32,
    pub palette: Palette,
}

/// Lines that have been set, with their top left corner at the origin.
#[derive(Default)]
pub struct Lines {
    pub elements: Vec<Element>,
    /// The width is that of the longest line.
    pub size: Vec2,
    pub first_baseline: f32,
}

/// A piece of a line.
enum Piece<'a> {
    Text(String, SpanStyle),
    Formula(&'a Formula),
}

impl Setter {
    pub fn text_style(self, style: SpanStyle) -> TextStyle {
        TextStyle {
            size: self.font_size,
            face: style.face,
            color: palette::rgb(style.ink.color(self.palette)),
        }
    }

    fn inline_style(self, style: SpanStyle) -> TextStyle {
        let mut text_style = self.text_style(style);
        if style.face == Face::Monospace {
            text_style.size = (INLINE_CODE_SCALE * self.font_size).max(super::parts::MIN_FONT_SIZE);
        }
        text_style
    }

    fn width(self, piece: &Piece) -> f32 {
        match piece {
            Piece::Text(text, style) => self.inline_style(*style).width(text),
            Piece::Formula(formula) => formula.width * self.font_size,
        }
    }

    /// Sets a paragraph in lines of at most `max_width`. A formula that is wider sticks out.
    pub fn set(self, spans: &[Span], max_width: f32, alignment: Alignment) -> Lines {
        let is_right_to_left = blocks::is_right_to_left(spans);
        let mut lines = Lines::default();
        for (index, mut pieces) in self
            .break_into_lines(spans, max_width)
            .into_iter()
            .enumerate()
        {
            if is_right_to_left {
                pieces.reverse();
            }
            let (mut ascent, mut descent) = (ASCENT, DESCENT);
            for piece in &pieces {
                if let Piece::Formula(formula) = piece {
                    ascent = ascent.max(formula.height + 0.05);
                    descent = descent.max(formula.depth + 0.05);
                }
            }
            let baseline = lines.size.y + ascent * self.font_size;
            if index == 0 {
                lines.first_baseline = baseline;
            }

            let widths: Vec<f32> = pieces.iter().map(|piece| self.width(piece)).collect();
            let width: f32 = widths.iter().sum();
            let mut x = match alignment {
                Alignment::Left if !is_right_to_left => 0.0,
                Alignment::Centre => (max_width - width) / 2.0,
                _ => max_width - width,
            };
            for (piece, piece_width) in pieces.into_iter().zip(widths) {
                match piece {
                    Piece::Text(text, style) => {
                        let start = vec2(x, baseline);
                        lines
                            .elements
                            .push(Element::Text(text, self.inline_style(style), start));
                    }
                    Piece::Formula(formula) => {
                        let corner = vec2(x, baseline - formula.height * self.font_size);
                        lines.elements.extend(formula.elements(
                            self.font_size,
                            corner,
                            self.palette,
                        ));
                    }
                }
                x += piece_width;
            }
            lines.size = vec2(lines.size.x.max(width), baseline + descent * self.font_size);
        }
        lines
    }

    fn break_into_lines(self, spans: &[Span], max_width: f32) -> Vec<Vec<Piece<'_>>> {
        // Text in one style is measured a whole line at a time, which is exact in any script.
        if let [Span::Text(text, style)] = spans
            && !text.trim().is_empty()
        {
            let lines = self.inline_style(*style).wrap(text, max_width).into_iter();
            return lines.map(|line| vec![Piece::Text(line, *style)]).collect();
        }

        let mut lines = vec![Vec::new()];
        let mut used = 0.0;
        for word in self.split_into_words(spans, max_width) {
            let width: f32 = word.pieces.iter().map(|piece| self.width(piece)).sum();
            let space = word
                .space_before
                .map(|style| Piece::Text(" ".into(), style));
            let space_width = space.as_ref().map_or(0.0, |space| self.width(space));
            let mut space = space.filter(|_| used > 0.0);
            if word.starts_line || used > 0.0 && used + space_width + width > max_width {
                lines.push(Vec::new());
                (used, space) = (0.0, None);
            }
            used += width + space.as_ref().map_or(0.0, |_| space_width);

            let line = lines.last_mut().expect("there is a line");
            for piece in space.into_iter().chain(word.pieces) {
                match (line.last_mut(), piece) {
                    (Some(Piece::Text(before, old_style)), Piece::Text(text, style))
                        if *old_style == style =>
                    {
                        before.push_str(&text)
                    }
                    (_, piece) => line.push(piece),
                }
            }
        }
        lines
    }

    /// Splits a paragraph at its spaces. A word that is too wide for any line is split as well.
    fn split_into_words(self, spans: &[Span], max_width: f32) -> Vec<Word<'_>> {
        let mut words = vec![Word::default()];
        for span in spans {
            match span {
                Span::LineBreak => words.push(Word {
                    starts_line: true,
                    ..Word::default()
                }),
                Span::Formula(formula) => add_to_last(&mut words, Piece::Formula(formula)),
                Span::Text(text, style) => {
                    for (index, part) in text.split([' ', '\t']).enumerate() {
                        if index > 0 {
                            start_word(&mut words, Some(*style));
                        }
                        let mut fragments =
                            self.inline_style(*style).wrap(part, max_width).into_iter();
                        if let Some(first) = fragments.next() {
                            add_to_last(&mut words, Piece::Text(first, *style));
                        }
                        for fragment in fragments {
                            start_word(&mut words, None);
                            add_to_last(&mut words, Piece::Text(fragment, *style));
                        }
                    }
                }
            }
        }
        words.retain(|word| word.starts_line || !word.pieces.is_empty());
        words
    }
}

/// Pieces that have no space between them, and so stay on one line.
#[derive(Default)]
struct Word<'a> {
    /// The style of the space before the word, if there is one.
    space_before: Option<SpanStyle>,
    starts_line: bool,
    pieces: Vec<Piece<'a>>,
}

/// Starts a word, unless the last one is still empty. Several spaces thus count as one.
fn start_word(words: &mut Vec<Word>, space_before: Option<SpanStyle>) {
    if words.last().is_none_or(|word| !word.pieces.is_empty()) {
        words.push(Word {
            space_before,
            ..Word::default()
        });
    }
}

fn add_to_last<'a>(words: &mut [Word<'a>], piece: Piece<'a>) {
    if let Some(word) = words.last_mut() {
        word.pieces.push(piece);
    }
}
