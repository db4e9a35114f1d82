//! Colours GLSL source code for the code view.

use crate::app::panels::theme::Colors;
use crate::page::glsl::{self, Token};
use egui::text::LayoutJob;
use egui::{FontId, TextFormat};

pub fn highlight_line(line: &str, font: &FontId, colors: &Colors) -> LayoutJob {
    let mut job = LayoutJob::default();
    for (text, token) in glsl::split_line(line) {
        let color = match token {
            Token::Keyword => colors.code_keyword,
            Token::Type => colors.code_type,
            Token::Number => colors.code_number,
            Token::Function => colors.highlight,
            Token::Comment => colors.code_comment,
            Token::Other => colors.text,
        };
        job.append(text, 0.0, TextFormat::simple(font.clone(), color));
    }
    job
}
