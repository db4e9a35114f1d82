//! Colours GLSL source code for the code view.

use crate::app::panels::theme::Colors;
use egui::text::LayoutJob;
use egui::{Color32, FontId, TextFormat};

const KEYWORDS: [&str; 17] = [
    "if", "else", "for", "while", "return", "break", "continue", "discard", "const", "in", "out",
    "inout", "struct", "layout", "uniform", "true", "false",
];
/// The names of types, without any number, so that `vec` stands for `vec2`, `vec3` and `vec4`.
const TYPES: [&str; 15] = [
    "void",
    "bool",
    "int",
    "uint",
    "float",
    "vec",
    "ivec",
    "uvec",
    "bvec",
    "mat",
    "sampler",
    "Footprint",
    "Surface",
    "Material",
    "Light",
];

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_' || character == '#'
}

fn color_of(word: &str, is_called: bool, colors: &Colors) -> Color32 {
    let before_digits = word.split(|c: char| c.is_ascii_digit()).next();
    match before_digits.unwrap_or_default() {
        "" => colors.code_number,
        _ if KEYWORDS.contains(&word) || word.starts_with('#') => colors.code_keyword,
        stem if TYPES.contains(&stem) => colors.code_type,
        _ if is_called => colors.highlight,
        _ => colors.text,
    }
}

pub fn highlight_line(line: &str, font: &FontId, colors: &Colors) -> LayoutJob {
    let mut job = LayoutJob::default();
    let mut add =
        |text: &str, color| job.append(text, 0.0, TextFormat::simple(font.clone(), color));
    let (mut code, comment) = line.split_at(line.find("//").unwrap_or(line.len()));
    while !code.is_empty() {
        let is_word = code.starts_with(is_in_word);
        let end = code
            .find(|c| is_in_word(c) != is_word)
            .unwrap_or(code.len());
        let (piece, rest) = code.split_at(end);
        let color = if is_word {
            color_of(piece, rest.starts_with('('), colors)
        } else {
            colors.text
        };
        add(piece, color);
        code = rest;
    }
    add(comment, colors.code_comment);
    job
}
