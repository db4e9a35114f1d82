//! Draws the text of a PDF deck, and builds the fonts that the text needs.
//!
//! The text should look as it does in a picture's labels, whatever its font or writing system. It
//! is therefore laid out by the same code, which returns **clusters**: the smallest pieces that a
//! reader can select, such as a letter with its accents. Each different cluster becomes one glyph
//! of a **Type 3 font**, a kind of PDF font whose glyphs are ordinary drawing commands. The font
//! also records the characters of each glyph, so copying the text gives what the author typed.

use crate::content::canvas::shapes;
use crate::content::canvas::text::{Cluster, TextStyle};
use glam::{Vec2, vec2};
use pdf_writer::types::{SystemInfo, UnicodeCmap};
use pdf_writer::{Content, Finish, Name, Pdf, Rect, Ref, Str};
use std::collections::HashMap;
use tiny_skia::{Path, PathSegment, Point};

/// Glyphs are stored at this font size, and scaled to the size of the text when they are drawn.
const UNITS_PER_EM: f32 = 1000.0;
/// A Type 3 font chooses a glyph with one byte, so more glyphs than this need another font.
const GLYPHS_PER_FONT: usize = 256;

/// The glyphs that the document has used so far.
#[derive(Default)]
pub struct Fonts {
    /// The glyph at index i is in font number i / 256, where its code is i % 256.
    glyphs: Vec<Cluster>,
    /// The indices of the glyphs that stand for each text, so that finding one needs no search.
    indices_by_text: HashMap<String, Vec<usize>>,
}

impl Fonts {
    /// Adds one line of text to a page. Its baseline begins at `start`, in points from the bottom
    /// left of the page.
    pub fn draw_line(&mut self, content: &mut Content, style: TextStyle, text: &str, start: Vec2) {
        let glyph_style = TextStyle {
            size: UNITS_PER_EM,
            ..style
        };
        let glyph_indices: Vec<usize> = glyph_style
            .clusters(text)
            .into_iter()
            .map(|cluster| self.find_or_add_glyph(cluster))
            .collect();

        let [r, g, b] = style.color.map(|channel| f32::from(channel) / 255.0);
        content
            .set_fill_rgb(r, g, b)
            .begin_text()
            .next_line(start.x, start.y);
        // A run is a sequence of glyphs that are all in the same font.
        for run in glyph_indices.chunk_by(|a, b| a / GLYPHS_PER_FONT == b / GLYPHS_PER_FONT) {
            let font = font_name(run[0] / GLYPHS_PER_FONT);
            let codes: Vec<u8> = run
                .iter()
                .map(|index| (index % GLYPHS_PER_FONT) as u8)
                .collect();
            content
                .set_font(Name(font.as_bytes()), style.size)
                .show(Str(&codes));
        }
        content.end_text();
    }

    /// Returns the index of the cluster's glyph.
    fn find_or_add_glyph(&mut self, cluster: Cluster) -> usize {
        let indices = self
            .indices_by_text
            .entry(cluster.text.clone())
            .or_default();
        if let Some(index) = indices.iter().find(|index| self.glyphs[**index] == cluster) {
            return *index;
        }
        indices.push(self.glyphs.len());
        self.glyphs.push(cluster);
        self.glyphs.len() - 1
    }

    /// Writes the fonts, and the dictionary through which the pages find them by name.
    pub fn write(&self, pdf: &mut Pdf, next_id: &mut Ref, dictionary_id: Ref) {
        let font_ids: Vec<Ref> = self
            .glyphs
            .chunks(GLYPHS_PER_FONT)
            .map(|glyphs| write_font(pdf, next_id, glyphs))
            .collect();
        let mut dictionary = pdf.indirect(dictionary_id).dict();
        for (number, font_id) in font_ids.into_iter().enumerate() {
            dictionary.pair(Name(font_name(number).as_bytes()), font_id);
        }
    }
}

fn font_name(number: usize) -> String {
    format!("F{number}")
}

/// Writes one font, in which each glyph's code is its index in `glyphs`. Returns the font's id.
fn write_font(pdf: &mut Pdf, next_id: &mut Ref, glyphs: &[Cluster]) -> Ref {
    let mut glyph_ids = Vec::new();
    for glyph in glyphs {
        let id = next_id.bump();
        pdf.stream(id, &glyph_commands(glyph));
        glyph_ids.push(id);
    }

    let font_id = next_id.bump();
    let unicode_map_id = next_id.bump();
    pdf.stream(unicode_map_id, &unicode_map(glyphs).finish());

    let name_strings = glyph_names(glyphs);
    let names = name_strings.iter().map(|name| Name(name.as_bytes()));
    let scale = UNITS_PER_EM.recip();
    let mut font = pdf.type3_font(font_id);
    font.bbox(bounding_box(glyphs))
        .matrix([scale, 0.0, 0.0, scale, 0.0, 0.0])
        .to_unicode(unicode_map_id);
    font.first_char(0)
        .last_char((glyphs.len() - 1) as u8)
        .widths(glyphs.iter().map(|glyph| glyph.advance));
    // The encoding leads from a code to a glyph's name, and `char_procs` from there to its drawing.
    font.char_procs().pairs(names.clone().zip(glyph_ids));
    font.encoding_custom().differences().consecutive(0, names);
    font.finish();
    font_id
}

/// Returns the table from glyph codes to characters, which a viewer uses to search and copy text.
fn unicode_map(glyphs: &[Cluster]) -> UnicodeCmap<u8> {
    let character_collection = SystemInfo {
        registry: Str(b"Adobe"),
        ordering: Str(b"UCS"),
        supplement: 0,
    };
    let mut map = UnicodeCmap::<u8>::new(Name(b"Custom"), character_collection);
    for (code, glyph) in (0..=u8::MAX).zip(glyphs) {
        map.pair_with_multiple(code, glyph.text.chars());
    }
    map
}

/// Returns a different name for each glyph.
///
/// Viewers guess the size of a Type 3 font from the widths of glyphs that are named after letters.
/// The first glyph of each ASCII letter therefore gets that letter as its name.
fn glyph_names(glyphs: &[Cluster]) -> Vec<String> {
    let mut names = Vec::new();
    for (code, glyph) in glyphs.iter().enumerate() {
        let is_letter = matches!(glyph.text.as_bytes(), [byte] if byte.is_ascii_alphabetic());
        if is_letter && !names.contains(&glyph.text) {
            names.push(glyph.text.clone());
        } else {
            names.push(format!("g{code}"));
        }
    }
    names
}

/// Converts a point of a cluster's outline, where y points down, to a PDF's, where y points up.
fn flip_y(point: Point) -> Vec2 {
    vec2(point.x, -point.y)
}

/// Returns a rectangle around the origin and all points of the glyphs, with y pointing up.
fn bounding_box(glyphs: &[Cluster]) -> Rect {
    let points = glyphs
        .iter()
        .flat_map(|glyph| &glyph.outlines)
        .flat_map(|path| path.points())
        .map(|point| flip_y(*point));
    let (min, max) = shapes::bounding_box(points.chain([Vec2::ZERO]));
    Rect::new(min.x, min.y, max.x, max.y)
}

/// Returns the PDF commands that draw one glyph.
fn glyph_commands(glyph: &Cluster) -> Vec<u8> {
    let mut content = Content::new();
    let Rect { x1, y1, x2, y2 } = bounding_box(std::slice::from_ref(glyph));
    content.start_shape_glyph(glyph.advance, x1, y1, x2, y2);

    for path in &glyph.outlines {
        fill_path(&mut content, path, flip_y);
    }
    content.finish().into_vec()
}

/// Adds the commands that fill a path. `convert` gives the place of each of its points in the PDF.
pub fn fill_path(content: &mut Content, path: &Path, convert: impl Fn(Point) -> Vec2) {
    // Two decimal places are more than can be seen, and keep the file small.
    let rounded = |point: Vec2| (100.0 * point).round() / 100.0;
    // The pen is where the previous segment ended.
    let mut pen = Vec2::ZERO;
    for segment in path.segments() {
        let [first, second, end] = match segment {
            PathSegment::MoveTo(end) => {
                pen = rounded(convert(end));
                content.move_to(pen.x, pen.y);
                continue;
            }
            PathSegment::LineTo(end) => {
                pen = rounded(convert(end));
                content.line_to(pen.x, pen.y);
                continue;
            }
            PathSegment::QuadTo(control, end) => {
                quadratic_as_cubic(pen, convert(control), convert(end))
            }
            PathSegment::CubicTo(first, second, end) => [first, second, end].map(&convert),
            // Filling closes every outline anyway.
            PathSegment::Close => continue,
        }
        .map(rounded);
        content.cubic_to(first.x, first.y, second.x, second.y, end.x, end.y);
        pen = end;
    }
    content.fill_nonzero();
}

/// Returns the two control points and the end of the cubic Bézier curve that equals a quadratic
/// one. A PDF has only cubic curves.
///
/// Each new control point lies two thirds of the way from one end of the curve to `control`.
fn quadratic_as_cubic(start: Vec2, control: Vec2, end: Vec2) -> [Vec2; 3] {
    [
        start.lerp(control, 2.0 / 3.0),
        end.lerp(control, 2.0 / 3.0),
        end,
    ]
}
