//! Measures, wraps and draws text in any writing system.
//!
//! A line of text becomes outlines in three steps. First it is split into *runs*, each with one
//! direction, one script (such as Latin or Arabic) and one font. Then HarfRust *shapes* each run:
//! it chooses the *glyphs*, which are the font's drawings, and positions them. Finally each glyph
//! becomes a path. Positions along the way are in *ems*, where one em is the font size.
//!
//! The asset generators compile this file too, so it may import only `fonts.rs` and
//! `line_breaks.rs` from the program.

use super::fonts::{self, Face, Font};
use super::line_breaks;
use harfrust::{Direction, GlyphInfo, UnicodeBuffer};
use skrifa::instance::{LocationRef, Size};
use skrifa::outline::{DrawSettings, OutlinePen};
use skrifa::{FontRef, GlyphId, MetadataProvider};
use tiny_skia::{FillRule, Paint, Path, PathBuilder, Pixmap, Transform};
use unicode_bidi::ParagraphBidiInfo;
use unicode_script::{Script, UnicodeScript};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TextStyle {
    /// The font size: the height of one em, in pixels.
    pub size: f32,
    pub face: Face,
    /// Red, green and blue as 8-bit sRGB values.
    pub color: [u8; 3],
}

/// The smallest piece of a line that a reader can select, such as a letter with its accents. The
/// PDF export builds its fonts from clusters. Lengths are in the units of the style's `size`.
#[derive(PartialEq)]
pub struct Cluster {
    pub text: String,
    /// The distance from the start of this cluster to the start of the next.
    pub advance: f32,
    /// The outlines of the glyphs, with the origin at the left end of the cluster's baseline.
    pub outlines: Vec<Path>,
}

/// Returns whether a paragraph is read from right to left, as Arabic and Hebrew are.
pub fn is_right_to_left(text: &str) -> bool {
    #[cfg(test)]
    note_bytes_examined(text);
    unicode_bidi::get_base_direction(text) == unicode_bidi::Direction::Rtl
}

impl TextStyle {
    /// Returns the width of one line of text, in pixels.
    pub fn width(&self, text: &str) -> f32 {
        ShapedLine::new(text, self.face).width * self.size
    }

    /// Breaks text into lines that are at most `max_width` pixels wide. A line ends between words
    /// or after a hyphen. A word that is too wide for a whole line is broken between any two
    /// characters.
    pub fn wrap(&self, text: &str, max_width: f32) -> Vec<String> {
        text.lines()
            .flat_map(|paragraph| {
                line_breaks::wrap(paragraph, max_width, self.size, &|line| self.width(line))
            })
            .collect()
    }

    /// Draws one line of text. `start` is the left end of its baseline, in pixels.
    pub fn draw(&self, canvas: &mut Pixmap, text: &str, start: [f32; 2]) {
        let [r, g, b] = self.color;
        let mut paint = Paint::default();
        paint.set_color_rgba8(r, g, b, 255);
        for path in self.outlines(text, start) {
            canvas.fill_path(
                &path,
                &paint,
                FillRule::Winding,
                Transform::identity(),
                None,
            );
        }
    }

    /// Returns a path for each visible glyph of one line. `start` is the left end of its baseline.
    pub fn outlines(&self, text: &str, [x, y]: [f32; 2]) -> Vec<Path> {
        // A baseline on a whole pixel keeps the bottoms of the letters sharp.
        let baseline = y.round();
        let glyphs = ShapedLine::new(text, self.face).glyphs;
        glyphs
            .iter()
            .filter_map(|glyph| glyph.outline(self.size, x + glyph.x * self.size, baseline))
            .collect()
    }

    /// Returns the clusters of one line, from left to right.
    pub fn clusters(&self, text: &str) -> Vec<Cluster> {
        let line = ShapedLine::new(text, self.face);
        let mut clusters = Vec::new();
        let mut cluster_x = 0.0;
        // Only the first glyph of a cluster has text, so a glyph with none joins the one before it.
        for glyphs in line.glyphs.chunk_by(|_, next| next.text.is_empty()) {
            let outline = |glyph: &Glyph| {
                // Rounding to whole units gives a letter the same outline wherever it is in a line.
                let offset_ems = ((glyph.x - cluster_x) * self.size).round() / self.size;
                glyph.outline(self.size, offset_ems * self.size, 0.0)
            };
            let advance: f32 = glyphs.iter().map(|glyph| glyph.advance).sum();
            clusters.push(Cluster {
                text: glyphs[0].text.clone(),
                advance: advance * self.size,
                outlines: glyphs.iter().filter_map(outline).collect(),
            });
            cluster_x += advance;
        }
        clusters
    }
}

/// A piece of text that has one font and one script.
struct Run {
    font: &'static Font,
    /// The script is `None` while the run has only characters that many scripts use, such as
    /// digits.
    script: Option<Script>,
    text: String,
}

impl Run {
    fn accepts(&self, font: &Font, script: Option<Script>) -> bool {
        let scripts_agree = self.script.is_none() || script.is_none() || self.script == script;
        std::ptr::eq(self.font, font) && scripts_agree
    }
}

/// Splits text into runs, in reading order. Control characters are left out.
fn split_into_runs(text: &str, face: Face) -> Vec<Run> {
    let mut runs: Vec<Run> = Vec::new();
    for character in text.chars().filter(|character| !character.is_control()) {
        // Accents, joiners, digits and spaces have no script of their own.
        let script = match character.script() {
            Script::Common | Script::Inherited => None,
            script => Some(script),
        };
        let previous_font = runs.last().map(|run| run.font);
        let font = choose_font(character, previous_font, face);

        match runs.last_mut() {
            Some(run) if run.accepts(font, script) => {
                run.script = run.script.or(script);
                run.text.push(character);
            }
            _ => runs.push(Run {
                font,
                script,
                text: character.into(),
            }),
        }
    }
    runs
}

fn choose_font(character: char, previous_font: Option<&'static Font>, face: Face) -> &'static Font {
    // An accent can be placed on the letter before it only if the two have the same font.
    if character.script() == Script::Inherited
        && let Some(font) = previous_font
        && font.has_glyph(character)
    {
        return font;
    }

    // If no font has the character, the main font draws its symbol for a missing one.
    let bundled = fonts::bundled(face);
    bundled
        .into_iter()
        .find(|font| font.has_glyph(character))
        .or_else(|| fonts::system_fallback(character))
        .unwrap_or(bundled[0])
}

/// One glyph and its position in a line. Lengths are in ems.
struct Glyph {
    font: &'static Font,
    id: GlyphId,
    /// The distance to the right of the line's left end.
    x: f32,
    /// The distance above the baseline.
    y: f32,
    /// How far the glyph moves the next glyph to the right.
    advance: f32,
    /// The first glyph of a cluster holds all of the cluster's characters. The others hold none.
    text: String,
}

impl Glyph {
    /// Returns the glyph's path at a font size of `size` pixels, or `None` if it is blank. The
    /// glyph starts at the pixel column `left`, and its line has the baseline at the pixel row
    /// `baseline`.
    fn outline(&self, size: f32, left: f32, baseline: f32) -> Option<Path> {
        glyph_outline(
            &self.font.face,
            self.id,
            size,
            [left, baseline - self.y * size],
        )
    }
}

/// Returns the path of one glyph of any font, or `None` if it is blank. `[x, y]` is the left end of
/// its baseline.
pub fn glyph_outline(font: &FontRef, id: GlyphId, size: f32, [x, y]: [f32; 2]) -> Option<Path> {
    let settings = DrawSettings::unhinted(Size::new(size), LocationRef::default());
    let mut pen = PathPen(PathBuilder::new());
    font.outline_glyphs()
        .get(id)?
        .draw(settings, &mut pen)
        .ok()?;

    // A font's y points up and a picture's y points down, so flip the glyph as we move it.
    pen.0
        .finish()?
        .transform(Transform::from_row(1.0, 0.0, 0.0, -1.0, x, y))
}

#[derive(Default)]
struct ShapedLine {
    /// The glyphs from left to right, whatever the direction of reading.
    glyphs: Vec<Glyph>,
    /// The width in ems.
    width: f32,
}

impl ShapedLine {
    fn new(text: &str, face: Face) -> Self {
        #[cfg(test)]
        note_bytes_examined(text);
        let mut line = Self::default();
        if text.is_empty() {
            return line;
        }

        // A line can mix directions, such as English with an Arabic word in it. Unicode's
        // bidirectional algorithm gives the stretches of one direction, from left to right.
        let (levels, stretches) = ParagraphBidiInfo::new(text, None).visual_runs(0..text.len());
        for stretch in stretches {
            let is_right_to_left = levels[stretch.start].is_rtl();
            let mut runs = split_into_runs(&text[stretch], face);
            let direction = if is_right_to_left {
                runs.reverse();
                Direction::RightToLeft
            } else {
                Direction::LeftToRight
            };
            for run in &runs {
                line.append_run(run, direction);
            }
        }
        line
    }

    /// Shapes a run, and adds its glyphs at the right end of the line.
    fn append_run(&mut self, run: &Run, direction: Direction) {
        let mut buffer = UnicodeBuffer::new();
        buffer.push_str(&run.text);
        buffer.set_direction(direction);
        buffer.guess_segment_properties();
        let shaped = run.font.shape(buffer);

        let to_ems = |font_units: i32| font_units as f32 / run.font.units_per_em();
        let infos = shaped.glyph_infos();
        let texts = texts_of_glyphs(&run.text, infos);
        for ((info, position), text) in infos.iter().zip(shaped.glyph_positions()).zip(texts) {
            let advance = to_ems(position.x_advance);
            self.glyphs.push(Glyph {
                font: run.font,
                id: info.glyph_id.into(),
                x: self.width + to_ems(position.x_offset),
                y: to_ems(position.y_offset),
                advance,
                text: text.into(),
            });
            self.width += advance;
        }
    }
}

/// Returns, for each glyph, the characters of its cluster if it is the cluster's first glyph, and
/// otherwise "". A glyph's `cluster` is the byte offset in `text` at which its cluster starts.
fn texts_of_glyphs<'a>(text: &'a str, glyphs: &[GlyphInfo]) -> Vec<&'a str> {
    // The offsets decrease in right-to-left text, so the next glyph may not be the next cluster.
    let mut starts_cluster = vec![false; text.len()];
    for glyph in glyphs {
        starts_cluster[glyph.cluster as usize] = true;
    }

    let mut texts = Vec::with_capacity(glyphs.len());
    for cluster in glyphs.chunk_by(|a, b| a.cluster == b.cluster) {
        let start = cluster[0].cluster as usize;
        let end = (start + 1..text.len()).find(|offset| starts_cluster[*offset]);
        let bytes = start..end.unwrap_or(text.len());
        texts.push(text.get(bytes).unwrap_or_default());
        texts.extend(std::iter::repeat_n("", cluster.len() - 1));
    }
    texts
}

/// Collects the curves that the font library draws into a path for the rasterizer.
struct PathPen(PathBuilder);

impl OutlinePen for PathPen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to(x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to(x, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.0.quad_to(x1, y1, x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.0.cubic_to(x1, y1, x2, y2, x, y);
    }

    fn close(&mut self) {
        self.0.close();
    }
}

#[cfg(test)]
thread_local! {
    /// How many bytes of text this thread has shaped or searched. Tests count work with this.
    pub static BYTES_EXAMINED: std::cell::Cell<usize> = const { std::cell::Cell::new(0) };
}

#[cfg(test)]
fn note_bytes_examined(text: &str) {
    BYTES_EXAMINED.set(BYTES_EXAMINED.get() + text.len());
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Wraps text in the plain, slow way, by measuring the line again for each word or character.
    fn wrap_slowly(style: TextStyle, paragraph: &str, max_width: f32) -> Vec<String> {
        let is_too_wide = |text: &str| style.width(text) > max_width + 0.01;
        let mut lines = Vec::new();
        let mut line = String::new();
        for word in paragraph.split_whitespace() {
            for (index, piece) in word.split_inclusive('-').enumerate() {
                if !line.is_empty() {
                    line += if index == 0 { " " } else { "" };
                    if style.width(&line) + style.width(piece) > max_width {
                        lines.push(std::mem::take(&mut line).trim_end().to_owned());
                    }
                }
                let must_break = is_too_wide(piece);
                for character in piece.chars() {
                    if must_break && !line.is_empty() && is_too_wide(&format!("{line}{character}"))
                    {
                        lines.push(std::mem::take(&mut line));
                    }
                    line.push(character);
                }
            }
        }
        lines.push(line);
        lines
    }

    #[test]
    fn lines_end_where_measuring_after_every_word_ends_them() {
        let style = TextStyle {
            size: 10.0,
            face: Face::Regular,
            color: [0; 3],
        };
        let paragraphs = [
            "A  well-known mip-map -- of - To-Y-A log₂ ρ texels,\tfiltered- twice. ".repeat(3),
            format!(
                "a {} b {}-c",
                "AVAWAffiTo".repeat(6),
                "n\u{302}.i".repeat(20)
            ),
            format!("{} abc من الله", "سلامضاشاللهصا".repeat(6)),
            "क्षत्रियश्रीद्ध".repeat(6),
            " ".into(),
        ];
        for paragraph in &paragraphs {
            for max_width in (-1..8).map(|step| step as f32 * 21.7) {
                assert_eq!(
                    style.wrap(paragraph, max_width),
                    wrap_slowly(style, paragraph, max_width),
                    "{max_width}"
                );
            }
        }
    }

    fn glyph_ids(text: &str) -> Vec<u32> {
        let line = ShapedLine::new(text, Face::Regular);
        line.glyphs.iter().map(|glyph| glyph.id.to_u32()).collect()
    }

    #[test]
    fn arabic_joins_and_runs_from_right_to_left() {
        // Unicode also has a separate character for each joined form of a letter.
        let final_noon = glyph_ids("\u{fee6}");
        let initial_meem = glyph_ids("\u{fee3}");
        assert_eq!(glyph_ids("من"), [final_noon, initial_meem].concat());
        assert_eq!(glyph_ids("a من b")[2..4], glyph_ids("من"));
    }

    #[test]
    fn a_devanagari_vowel_goes_before_its_consonant_and_a_conjunct_is_one_glyph() {
        assert_eq!(glyph_ids("कि")[1..], glyph_ids("क"));
        assert!(glyph_ids("क्ष").len() == 1 && glyph_ids("क") != [0]);
    }

    #[test]
    fn subscripts_have_glyphs_and_an_accent_takes_no_room() {
        // Glyph 0 is the symbol for a missing character.
        assert!(!glyph_ids("log₂ uᵢ xₙ").contains(&0));
        let width = |text| ShapedLine::new(text, Face::Regular).width;
        assert_eq!(width("n\u{302}"), width("n"));
    }
}
