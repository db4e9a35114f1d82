//! Typesets one TeX formula into filled outlines.
//!
//! The RaTeX library does the typesetting, with the fonts of KaTeX. Lengths here are in *ems*, where
//! one em is the font size of the text around the formula.

use super::tex_commands::{self, Mistake};
use crate::content::canvas::drawing::{self, Element};
use crate::content::canvas::fonts::Face;
use crate::content::canvas::palette::{Ink, Palette};
use crate::content::canvas::shapes;
use crate::content::canvas::text::{self, TextStyle};
use glam::{Vec2, vec2};
use ratex_layout::LayoutOptions;
use ratex_types::math_style::MathStyle;
use ratex_types::{Color, DisplayItem, PathCommand};
use skrifa::{FontRef, MetadataProvider};
use tiny_skia::{Path, PathBuilder, Stroke};

/// TeX's letters are smaller than those of Noto Sans, so formulas are enlarged by this factor.
const ENLARGEMENT: f32 = 1.18;
/// The outlines are stored at this font size, because tiny paths would lose precision.
const UNITS_PER_EM: f32 = 100.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    /// The formula is in a line of text, so its fractions and sums are small.
    Inline,
    /// The formula has a line of its own.
    Displayed,
}

#[derive(Debug)]
pub struct Formula {
    /// The TeX, which has passed `tex_commands::check`.
    pub source: String,
    pub width: f32,
    /// The distance from the top to the baseline.
    pub height: f32,
    /// The distance from the baseline to the bottom.
    pub depth: f32,
    /// The characters that the formula shows, without their positions.
    pub characters: String,
    shapes: Vec<(Path, Ink)>,
}

impl Formula {
    pub fn typeset(source: &str, style: Style) -> Result<Self, Mistake> {
        tex_commands::check(source)?;
        let nodes = ratex_parser::parser::parse(source).map_err(|error| Mistake {
            offset: source.floor_char_boundary(error.loc.map_or(0, |place| place.start)),
            message: error.message,
        })?;
        let options = LayoutOptions {
            style: match style {
                Style::Inline => MathStyle::Text,
                Style::Displayed => MathStyle::Display,
            },
            ..LayoutOptions::default()
        };
        let list = ratex_layout::to_display_list(&ratex_layout::layout(&nodes, &options));

        let characters = list.items.iter().filter_map(|item| match item {
            DisplayItem::GlyphPath { char_code, .. } => char::from_u32(*char_code),
            _ => None,
        });
        Ok(Self {
            source: source.trim().into(),
            width: ENLARGEMENT * list.width as f32,
            height: ENLARGEMENT * list.height as f32,
            depth: ENLARGEMENT * list.depth as f32,
            characters: characters.collect(),
            shapes: list.items.iter().filter_map(shape_of).collect(),
        })
    }

    pub fn size(&self) -> Vec2 {
        vec2(self.width, self.height + self.depth)
    }

    /// Returns the formula's shapes at a font size, with its top left at `corner`.
    pub fn elements(&self, font_size: f32, corner: Vec2, palette: Palette) -> Vec<Element> {
        let fill = |(path, ink): &(Path, Ink)| Element::Fill(path.clone(), ink.color(palette));
        let fills = self.shapes.iter().map(fill).collect();
        drawing::transform_all(fills, ENLARGEMENT * font_size / UNITS_PER_EM, corner)
    }
}

fn to_units(x: f64, y: f64) -> Vec2 {
    vec2(x as f32, y as f32) * UNITS_PER_EM
}

fn shape_of(item: &DisplayItem) -> Option<(Path, Ink)> {
    let (path, color) = match item {
        DisplayItem::GlyphPath {
            x,
            y,
            scale,
            font,
            char_code,
            color,
        } => {
            let size = *scale as f32 * UNITS_PER_EM;
            (glyph(font, *char_code, size, to_units(*x, *y)), color)
        }
        // The position of a line is the left end of its middle.
        DisplayItem::Line {
            x,
            y,
            width,
            thickness,
            color,
            ..
        } => {
            let corner = to_units(*x, y - thickness / 2.0);
            (
                shapes::rectangle(corner, to_units(*width, *thickness)),
                color,
            )
        }
        DisplayItem::Rect {
            x,
            y,
            width,
            height,
            color,
        } => (
            shapes::rectangle(to_units(*x, *y), to_units(*width, *height)),
            color,
        ),
        DisplayItem::Path {
            x,
            y,
            commands,
            fill,
            color,
        } => {
            let path = curve(commands, to_units(*x, *y))?;
            let stroke = Stroke {
                width: 0.04 * UNITS_PER_EM,
                ..Stroke::default()
            };
            (
                if *fill {
                    Some(path)
                } else {
                    path.stroke(&stroke, 1.0)
                },
                color,
            )
        }
    };
    Some((path?, ink_of(color)))
}

/// The library knows the colours' names too, so its colours show which name the author used.
fn ink_of(color: &Color) -> Ink {
    let mut names = Ink::NAMES.into_iter();
    let named = names.find(|(name, _)| Color::from_name(name).as_ref() == Some(color));
    named.map_or(Ink::Plain, |(_, ink)| ink)
}

/// Returns a character's outline. A character that TeX's fonts lack is taken from the text's fonts.
fn glyph(font_name: &str, code: u32, size: f32, start: Vec2) -> Option<Path> {
    let from_tex_font = || {
        let character =
            ratex_font::katex_ttf_glyph_char(ratex_font::FontId::parse(font_name)?, code);
        let bytes = ratex_katex_fonts::ttf_bytes(&format!("KaTeX_{font_name}.ttf"))?;
        let font = FontRef::new(&bytes).ok()?;
        let id = font.charmap().map(character)?;
        text::glyph_outline(&font, id, size, start.into())
    };
    from_tex_font().or_else(|| {
        let style = TextStyle {
            size,
            face: Face::Regular,
            color: [0; 3],
        };
        let outlines = style.outlines(&char::from_u32(code)?.to_string(), start.into());
        shapes::joined(outlines.into_iter().map(Some))
    })
}

fn curve(commands: &[PathCommand], origin: Vec2) -> Option<Path> {
    let point = |x: &f64, y: &f64| origin + to_units(*x, *y);
    let mut path = PathBuilder::new();
    for command in commands {
        match command {
            PathCommand::MoveTo { x, y } => path.move_to(point(x, y).x, point(x, y).y),
            PathCommand::LineTo { x, y } => path.line_to(point(x, y).x, point(x, y).y),
            PathCommand::QuadTo { x1, y1, x, y } => {
                let [control, end] = [point(x1, y1), point(x, y)];
                path.quad_to(control.x, control.y, end.x, end.y);
            }
            PathCommand::CubicTo {
                x1,
                y1,
                x2,
                y2,
                x,
                y,
            } => {
                let [first, second, end] = [point(x1, y1), point(x2, y2), point(x, y)];
                path.cubic_to(first.x, first.y, second.x, second.y, end.x, end.y);
            }
            PathCommand::Close => path.close(),
        }
    }
    path.finish()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_listed_symbol_can_be_typeset() {
        for name in tex_commands::SYMBOLS.split_whitespace() {
            let formula = Formula::typeset(&format!("a \\{name} b"), Style::Inline).expect(name);
            assert!(formula.shapes.len() > 2 || name.ends_with("quad"), "{name}");
        }
    }

    #[test]
    fn a_fraction_is_stacked_and_a_named_colour_follows_the_palette() {
        let formula =
            Formula::typeset(r"\frac{\textcolor{orange}{a}}{b}", Style::Displayed).unwrap();
        assert!(formula.size().y > 2.0 * formula.width);
        let top = |ink| {
            let shapes = formula.shapes.iter().filter(|shape| shape.1 == ink);
            shapes
                .map(|(path, _)| path.bounds().top())
                .fold(f32::MAX, f32::min)
        };
        assert!(top(Ink::Orange) < top(Ink::Plain));
    }

    #[test]
    fn a_mistake_or_a_dangerous_command_is_refused_with_its_place() {
        let deep = "{".repeat(500) + &"}".repeat(500);
        let chain = r"\sqrt".repeat(300) + "x";
        for (source, offset) in [
            (r"x + \input{/etc/passwd}", 4),
            (r"a ^^5cinput", 2),
            (r"\def\a{\a}\a", 0),
            (r"x \end{frame}", 2),
            (r"x % }", 2),
            (r"\text{$}", 6),
            (r"\textcolor{mauve}{x}", 0),
            ("\u{c}rac{1}{2}", 0),
            (&deep, 12),
            (&"x".repeat(2001), 0),
        ] {
            assert_eq!(
                Formula::typeset(source, Style::Inline).unwrap_err().offset,
                offset,
                "{source}"
            );
        }
        for source in [r"\frac{1}", "x}", "a & b", "x^1^2", &chain] {
            assert!(Formula::typeset(source, Style::Inline).is_err(), "{source}");
        }
    }
}
