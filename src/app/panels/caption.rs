//! The caption under the picture in presentation mode.

use super::theme::{ACCENT, GROUND};
use crate::app::editor::state::State;
use egui::text::LayoutJob;
use egui::{Align2, Color32, FontId, Frame, Panel, TextFormat, Ui};

pub fn show(ui: &mut Ui, state: &State) {
    let (height, figure) = (state.caption_height(), &state.figure);
    let frame = Frame::new().fill(GROUND);
    Panel::bottom("caption").exact_size(height).resizable(false).frame(frame).show(ui, |ui| {
        let room = ui.max_rect().shrink2(egui::vec2(0.2 * height, 0.07 * height));
        let lay_out = |size: f32| {
            let mut job = LayoutJob::default();
            job.wrap.max_width = room.width();
            let parts = [
                (&figure.title, 1.35, Color32::WHITE),
                (&figure.description, 1.0, Color32::from_gray(222)),
                (&figure.formula, 1.0, ACCENT),
            ];
            for (text, scale, color) in parts.into_iter().filter(|(text, ..)| !text.is_empty()) {
                let line = format!("{}{text}", if job.is_empty() { "" } else { "\n" });
                job.append(
                    &line,
                    0.0,
                    TextFormat::simple(FontId::proportional((size * scale).round().max(1.0)), color),
                );
            }
            ui.painter().layout_job(job)
        };
        // The largest letters with which it all fits.
        let sizes = (0..7).map(|smaller| 0.135 * height * 0.88_f32.powi(smaller));
        let text = sizes
            .map(lay_out)
            .find(|text| text.size().y <= room.height())
            .unwrap_or_else(|| lay_out(0.06 * height));
        ui.painter().galley(room.min, text, Color32::WHITE);
        let (place, font) = (
            state.course.whereabouts().unwrap_or_default(),
            FontId::proportional((0.12 * height).round().max(1.0)),
        );
        ui.painter().text(room.right_top(), Align2::RIGHT_TOP, place, font, Color32::from_gray(140));
    });
}
