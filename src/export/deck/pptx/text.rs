//! Writes the text of a slide as PowerPoint's paragraphs and tables, which can be edited.
//!
//! A **run** is a piece of a paragraph that has one style.

use super::inline_formula::{self, Level};
use super::shapes::{self, points_to_emu};
use crate::content::canvas::fonts::Face;
use crate::content::canvas::palette::{Ink, Palette, Rgba};
use crate::page::PlacedBlock;
use crate::page::blocks::{self, Alignment, Marker, Span, Table};
use crate::page::flow::{INDENT, PADDING};

pub fn solid_fill([r, g, b, _]: Rgba) -> String {
    format!(r#"<a:solidFill><a:srgbClr val="{r:02X}{g:02X}{b:02X}"/></a:solidFill>"#)
}

/// Writes runs of one size.
#[derive(Clone, Copy)]
pub struct Writer<'a> {
    pub font_size: f32,
    pub language: &'a str,
    pub palette: Palette,
}

impl Writer<'_> {
    /// Returns the properties of a run. `attributes` is empty or starts with a space.
    pub fn run_properties(self, attributes: &str, ink: Ink, font: Option<&str>) -> String {
        // The theme's colours follow when the lecturer restyles the deck.
        let themed = |name| format!(r#"<a:solidFill><a:schemeClr val="{name}"/></a:solidFill>"#);
        let fill = match ink {
            Ink::Plain => themed("tx1"),
            Ink::Orange => themed("accent1"),
            Ink::Blue => themed("accent2"),
            Ink::Pink => themed("accent3"),
            Ink::Quiet => themed("accent4"),
            Ink::Red | Ink::Green => solid_fill(ink.color(self.palette)),
        };
        // `+mn-lt` is the theme's font for ordinary text.
        let font = format!(r#"<a:latin typeface="{}"/>"#, font.unwrap_or("+mn-lt"));
        let size = (100.0 * self.font_size).round();
        format!(
            r#"<a:rPr lang="{}" sz="{size}"{attributes}>{fill}{font}</a:rPr>"#,
            self.language
        )
    }

    fn runs(self, spans: &[Span]) -> String {
        let emphasis = |is_bold: bool, is_italic: bool| {
            format!(r#" b="{}" i="{}""#, u8::from(is_bold), u8::from(is_italic))
        };
        let mut xml = String::new();
        for span in spans {
            match span {
                Span::LineBreak => xml += "<a:br/>",
                Span::Text(text, style) => {
                    let font = (style.face == Face::Monospace).then_some("Consolas");
                    let properties = self.run_properties(
                        &emphasis(style.is_bold(), style.is_italic()),
                        style.ink,
                        font,
                    );
                    xml += &shapes::text_runs(text, &properties);
                }
                Span::Formula(formula) => {
                    let Some(runs) = inline_formula::to_runs(&formula.source) else {
                        let properties = self.run_properties("", Ink::Plain, Some("Consolas"));
                        xml += &shapes::text_runs(&formula.source, &properties);
                        continue;
                    };
                    for same_style in runs.chunk_by(|a, b| a.1 == b.1) {
                        let style = same_style[0].1;
                        // The shift is in thousandths of a percent of the font size.
                        let shift = match style.level {
                            Level::Normal => 0,
                            Level::Subscript => -25000,
                            Level::Superscript => 30000,
                        };
                        let attributes = format!(
                            r#"{} baseline="{shift}""#,
                            emphasis(style.is_bold, style.is_italic)
                        );
                        let text: String =
                            same_style.iter().map(|(text, _)| text.as_str()).collect();
                        xml += &shapes::text_runs(
                            &text,
                            &self.run_properties(&attributes, style.ink, Some("Cambria")),
                        );
                    }
                }
            }
        }
        xml
    }

    /// Returns a paragraph that is not in a list.
    pub fn paragraph(self, spans: &[Span], alignment: Alignment) -> String {
        let attributes = direction_attributes(spans, alignment);
        format!(
            "<a:p><a:pPr{attributes}><a:buNone/></a:pPr>{}</a:p>",
            self.runs(spans)
        )
    }

    /// Returns a paragraph with the block's indentation and its real bullet or number.
    /// `first_number` is where its list starts, and `space_after` is in points.
    pub fn listed_paragraph(
        self,
        placed: &PlacedBlock,
        spans: &[Span],
        alignment: Alignment,
        first_number: u64,
        space_after: f32,
    ) -> String {
        /// PowerPoint refuses a list that starts at a higher number.
        const MAX_NUMBER: u64 = 32767;

        let block = &placed.block;
        let indent = points_to_emu(INDENT * self.font_size);
        let hanging = if block.marker.is_some() {
            -indent * 4 / 5
        } else {
            0
        };
        let bullet_color = r#"<a:buClr><a:schemeClr val="accent1"/></a:buClr>"#;
        let bullet = match block.marker {
            None => "<a:buNone/>".into(),
            Some(Marker::Bullet) => {
                let character = Marker::Bullet.text(block.depth);
                format!(
                    r#"{bullet_color}<a:buFont typeface="Arial"/><a:buChar char="{character}"/>"#
                )
            }
            Some(Marker::Number(_)) => {
                let start = first_number.clamp(1, MAX_NUMBER);
                format!(r#"{bullet_color}<a:buAutoNum type="arabicPeriod" startAt="{start}"/>"#)
            }
        };
        format!(
            "<a:p><a:pPr marL=\"{}\" lvl=\"{}\" indent=\"{hanging}\"{}>\
             <a:spcAft><a:spcPts val=\"{}\"/></a:spcAft>{bullet}</a:pPr>{}</a:p>",
            indent * block.depth as i64,
            block.depth.saturating_sub(1),
            direction_attributes(
                spans,
                if block.depth == 0 {
                    alignment
                } else {
                    Alignment::Left
                }
            ),
            (100.0 * space_after).round(),
            self.runs(spans)
        )
    }

    pub fn table(self, table: &Table, column_widths: &[f32], height: f32) -> String {
        let column = |width: &f32| format!(r#"<a:gridCol w="{}"/>"#, points_to_emu(*width));
        let columns: String = column_widths.iter().map(column).collect();
        let height = points_to_emu(height / table.rows.len() as f32);
        let [side, top] = (PADDING * self.font_size).to_array().map(points_to_emu);

        let mut xml = format!(r#"<a:tbl><a:tblPr firstRow="1"/><a:tblGrid>{columns}</a:tblGrid>"#);
        for (index, row) in table.rows.iter().enumerate() {
            let rule = solid_fill(if index == 0 {
                self.palette.quiet
            } else {
                self.palette.faint
            });
            xml += &format!(r#"<a:tr h="{height}">"#);
            for (cell, alignment) in row.iter().zip(&table.alignments) {
                xml += &format!(
                    "<a:tc><a:txBody><a:bodyPr/><a:lstStyle/>{}</a:txBody>\
                     <a:tcPr marL=\"{side}\" marR=\"{side}\" marT=\"{top}\" marB=\"{top}\">\
                     <a:lnL><a:noFill/></a:lnL><a:lnR><a:noFill/></a:lnR><a:lnT><a:noFill/></a:lnT>\
                     <a:lnB w=\"12700\">{rule}</a:lnB><a:noFill/></a:tcPr></a:tc>",
                    self.paragraph(cell, *alignment)
                );
            }
            xml += "</a:tr>";
        }
        xml + "</a:tbl>"
    }
}

fn direction_attributes(spans: &[Span], alignment: Alignment) -> &'static str {
    match (alignment, blocks::is_right_to_left(spans)) {
        (Alignment::Centre, true) => r#" algn="ctr" rtl="1""#,
        (Alignment::Centre, false) => r#" algn="ctr""#,
        (_, true) => r#" algn="r" rtl="1""#,
        (Alignment::Right, false) => r#" algn="r""#,
        (Alignment::Left, false) => "",
    }
}
