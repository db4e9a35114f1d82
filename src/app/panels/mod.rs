//! All that egui draws over the picture. None of it is in a capture.

mod caption;
mod code;
pub mod fonts;
mod help;
mod output;
pub mod picker;
mod side;
pub mod theme;
mod widgets;

use super::editor::state::State;
use super::input::pointer;
use crate::content::files;
use theme::{ACCENT, card};

use egui::{Align2, Color32, RichText, Stroke, StrokeKind, Ui};
use std::time::{Duration, Instant};

pub fn show(ui: &mut Ui, state: &mut State) {
    if state.shows_panel() {
        side::show(ui, state);
    }
    code::show(ui, state);
    if state.caption_height() > 0.0 {
        caption::show(ui, state);
    }
    let scale = ui.pixels_per_point();
    let picture = pointer::to_points(state.place(), scale);
    picker::preview(ui, state, picture);
    pointer::interact(ui, picture, state);
    if state.side_width() > 0.0 && state.figure.panes.len() > 1 {
        let pane = pointer::to_points(state.figure.placements(state.size)[state.active].shown, scale);
        ui.painter().rect_stroke(
            pane.translate(picture.min.to_vec2()),
            0.0,
            Stroke::new(2.0, ACCENT),
            StrokeKind::Inside,
        );
    }
    if !state.panel_wanted && state.has_room_for_panel() {
        way_back(ui, state);
    }
    if state.help_shown {
        help::show(ui.ctx(), state);
    }
    picker::show(ui.ctx(), state);
    standing_error(ui, state);
    notice(ui, state);
    progress(ui, state);
}

/// A button for the hidden panel, while the pointer is near its edge.
fn way_back(ui: &Ui, state: &mut State) {
    let edge = ui.ctx().content_rect().right();
    if ui.input(|input| input.pointer.latest_pos()).is_some_and(|point| point.x > edge - 160.0) {
        egui::Area::new("way back".into()).anchor(Align2::RIGHT_TOP, [-12.0, 12.0]).show(ui.ctx(), |ui| {
            state.panel_wanted = ui.button("Panel (U)").clicked();
        });
    }
}

/// Shown only once the picture is noticeably late.
fn progress(ui: &Ui, state: &State) {
    let Some(since) = state.busy_since else { return };
    if let Some(early) = Duration::from_millis(600).checked_sub(since.elapsed()) {
        return ui.ctx().request_repaint_after(early);
    }
    // On a slow device each repaint delays the first picture, so at launch only a file's bar moves.
    if !state.used.is_empty() || files::any_watched() {
        ui.ctx().request_repaint_after(Duration::from_millis(200));
    }
    let (text, done) = files::progress().unwrap_or(("Drawing".into(), 1.0));
    egui::Area::new("progress".into()).anchor(Align2::LEFT_BOTTOM, [16.0, -16.0]).interactable(false).show(
        ui.ctx(),
        |ui| {
            card().show(ui, |ui| {
                ui.label(format!("{text}…"));
                if done < 1.0 {
                    ui.add(egui::ProgressBar::new(done).desired_width(220.0).desired_height(6.0));
                }
            });
        },
    );
}

fn standing_error(ui: &Ui, state: &State) {
    let Some(error) = &state.standing_error else { return };
    let area =
        egui::Area::new(egui::Id::new(error)).anchor(Align2::LEFT_CENTER, [16.0, 0.0]).interactable(false);
    area.show(ui.ctx(), |ui| {
        ui.set_max_width(0.9 * ui.ctx().content_rect().width() - state.side_width());
        card()
            .stroke(Stroke::new(2.0, ACCENT))
            .show(ui, |ui| ui.label(RichText::new(error).monospace().size(15.0).color(ACCENT)));
    });
}

fn notice(ui: &Ui, state: &mut State) {
    state.notice.take_if(|notice| notice.until <= Instant::now());
    let Some(notice) = &state.notice else { return };
    ui.ctx().request_repaint_after(notice.until.saturating_duration_since(Instant::now()));
    let area = egui::Area::new(egui::Id::new(&notice.text))
        .anchor(Align2::CENTER_BOTTOM, [0.0, -24.0])
        .interactable(false);
    area.order(egui::Order::Tooltip).show(ui.ctx(), |ui| {
        ui.set_max_width(0.8 * ui.ctx().content_rect().width());
        let color = if notice.is_error { ACCENT } else { Color32::WHITE };
        card().show(ui, |ui| ui.label(RichText::new(&notice.text).size(18.0).color(color)));
    });
}
