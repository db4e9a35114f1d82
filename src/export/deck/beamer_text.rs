//! Writes the text of a slide as LaTeX.
//!
//! Ordinary text is escaped, so nothing in it can act as a command. A formula is written as the
//! author's own TeX, which `page/tex_commands.rs` has limited to harmless commands.

use super::lists::{self, ListEvent};
use crate::content::canvas::fonts::Face;
use crate::content::canvas::palette::Ink;
use crate::page::PlacedBlock;
use crate::page::blocks::{Alignment, BlockKind, Marker, Span, Table};
use crate::page::flow::PADDING;

/// A Beamer slide is 160 mm wide. This is the length of one of our points there, in TeX's points.
pub const TEX_POINTS_PER_POINT: f32 = 160.0 / 25.4 * 72.27 / 960.0;

/// Returns the command that chooses a font size, which is given in our points.
pub fn font_size(points: f32) -> String {
    let size = points * TEX_POINTS_PER_POINT;
    format!("\\fontsize{{{size:.1}}}{{{:.1}}}\\selectfont", 1.22 * size)
}

pub fn blocks(blocks: &[PlacedBlock]) -> String {
    let environment = |marker| match marker {
        Some(Marker::Number(_)) => "enumerate",
        _ => "itemize",
    };
    // Beamer has only three levels of list, so a deeper item joins the third.
    const MAX_DEPTH: usize = 3;

    let mut tex = String::new();
    let mut depth = 0;
    for event in lists::nest(blocks) {
        match event {
            ListEvent::Open(marker) => {
                depth += 1;
                if depth <= MAX_DEPTH {
                    tex += &format!("\\begin{{{}}}\n", environment(marker));
                }
            }
            ListEvent::Close(marker) => {
                if depth <= MAX_DEPTH {
                    tex += &format!("\\end{{{}}}\n", environment(marker));
                }
                depth -= 1;
            }
            ListEvent::Item(Some(Marker::Bullet), _) if depth <= MAX_DEPTH => tex += "\\item ",
            ListEvent::Item(marker, _) => {
                tex += &format!(
                    "\\item[{}] ",
                    marker.map(|marker| marker.text(depth)).unwrap_or_default()
                )
            }
            ListEvent::Block(placed) => tex += &block(placed),
        }
    }
    tex
}

fn block(placed: &PlacedBlock) -> String {
    let size = font_size(placed.font_size);
    match &placed.block.kind {
        BlockKind::Paragraph(paragraph) => format!("{}\\par\n", spans(paragraph)),
        BlockKind::Formula(formula) => {
            format!(
                "{{\\smallskip\\centering{size}$\\displaystyle {{}}{} {{}}$\\par\\smallskip}}\n",
                formula.source
            )
        }
        BlockKind::Code(lines) => {
            // A tie is a space that LaTeX does not remove.
            let line = |line: &Vec<Span>| format!("\\mbox{{{}}}", spans(line).replace(' ', "~"));
            let lines: Vec<_> = lines.iter().map(line).collect();
            format!(
                "{{\\smallskip{size}\n{}\\par\\smallskip}}\n",
                lines.join("\\\\\n")
            )
        }
        BlockKind::Table(table) => self::table(table, placed),
    }
}

fn table(table: &Table, placed: &PlacedBlock) -> String {
    let padding = PADDING.x * placed.font_size;
    let column = |(width, alignment): (&f32, &Alignment)| {
        let command = match alignment {
            Alignment::Left => "raggedright",
            Alignment::Centre => "centering",
            Alignment::Right => "raggedleft",
        };
        let width = (width - padding) * TEX_POINTS_PER_POINT;
        format!(">{{\\{command}\\arraybackslash}}p{{{width:.1}pt}}")
    };
    let columns: String = placed
        .column_widths
        .iter()
        .zip(&table.alignments)
        .map(column)
        .collect();
    let separation = padding / 2.0 * TEX_POINTS_PER_POINT;

    let mut tex = format!(
        "{{\\smallskip\\setlength\\tabcolsep{{{separation:.1}pt}}\\begin{{tabular}}{{{columns}}}\n"
    );
    for (index, row) in table.rows.iter().enumerate() {
        let cells: Vec<_> = row
            .iter()
            .map(|cell| format!("{{{}}}", spans(cell)))
            .collect();
        tex += &format!(
            "{} \\\\{}\n",
            cells.join(" & "),
            if index == 0 { " \\hline" } else { "" }
        );
    }
    tex + "\\end{tabular}\\par\\smallskip}\n"
}

fn spans(spans: &[Span]) -> String {
    let span = |span: &Span| match span {
        Span::LineBreak => "\\mbox{}\\newline{}".into(),
        // The empty groups keep the dollar signs from pairing up. The space completes a final `\ `.
        Span::Formula(formula) => format!("${{}}{} {{}}$", formula.source),
        Span::Text(text, style) => {
            let text = escaped(text);
            let text = match style.face {
                Face::Regular => text,
                Face::Bold => format!("\\textbf{{{text}}}"),
                Face::Italic => format!("\\emph{{{text}}}"),
                Face::BoldItalic => format!("\\textbf{{\\emph{{{text}}}}}"),
                Face::Monospace => format!("\\texttt{{{text}}}"),
            };
            match Ink::NAMES.iter().find(|(_, ink)| *ink == style.ink) {
                Some((name, _)) => format!("\\textcolor{{{name}}}{{{text}}}"),
                None => text,
            }
        }
    };
    spans.iter().map(span).collect()
}

/// Returns LaTeX that prints `text` as it is. Nothing in the text can act as a command.
pub fn escaped(text: &str) -> String {
    text.chars().map(escaped_character).collect()
}

fn escaped_character(character: char) -> String {
    match character {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{character}"),
        '\\' => r"\textbackslash{}".into(),
        '^' => r"\textasciicircum{}".into(),
        '~' => r"\textasciitilde{}".into(),
        '"' => r"\textquotedbl{}".into(),
        '`' => r"\textasciigrave{}".into(),
        '<' => r"\textless{}".into(),
        '>' => r"\textgreater{}".into(),
        '|' => r"\textbar{}".into(),
        // TeX joins a pair of these into a dash or a quotation mark, unless `\/` separates them.
        '-' | ',' | '\'' => format!("{character}\\/"),
        // A bracket could be taken for part of a command's optional argument.
        '[' | ']' => format!("{{{character}}}"),
        _ if character.is_control() || character.is_whitespace() => " ".into(),
        _ => character.into(),
    }
}
