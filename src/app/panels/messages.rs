//! The messages that appear over the picture: notices that disappear after a few seconds, an error
//! that stays until it is fixed, and the progress of slow work while there is no status bar.

use super::output::Output;
use super::theme::{self, LARGE_GAP, READING_TEXT};
use super::widgets::{self, Look};
use crate::app::commands::command::{Command, InterfaceCommand, LessonCommand, PresentCommand};
use crate::app::state::State;
use crate::app::state::interface::{Notice, Offer};
use crate::app::state::requests::FileRequest;
use egui::{Align2, Area, Id, Label, Order, ProgressBar, Rect, RichText, Stroke, Ui, vec2};
use std::time::{Duration, Instant};

/// Progress is shown only for work that takes longer than this.
const NOTICEABLE_TIME: Duration = Duration::from_millis(600);

pub fn show(ui: &Ui, state: &State, picture: Rect, out: &mut Output) {
    if let Some(error) = &state.interface.lasting_error {
        lasting_error(ui, picture, error);
    }
    if let Some(notice) = &state.interface.notice {
        show_notice(ui, state, picture, notice, out);
    }
    if !state.regions().has_controls
        && let Some(progress) = progress(ui, state)
    {
        progress_card(ui, &progress, out);
    }
}

pub struct Progress {
    /// The name of the capture or the export, or `None` for the picture on screen.
    pub task_name: Option<String>,
    pub text: String,
    pub fraction: f32,
}

/// Returns the progress of the work that the user is waiting for, and has it shown again soon.
pub fn progress(ui: &Ui, state: &State) -> Option<Progress> {
    let jobs = &state.jobs;
    let task = jobs.tasks.first();
    let started = task.map(|task| task.started).or(jobs.picture.busy_since)?;
    if let Some(wait) = NOTICEABLE_TIME.checked_sub(started.elapsed()) {
        ui.ctx().request_repaint_after(wait);
        return None;
    }
    // A repaint delays the first picture on a slow device, so at launch the bar moves only if files
    // are being loaded.
    if !jobs.picture.panes.is_empty() || !jobs.context.watcher.is_empty() {
        ui.ctx().request_repaint_after(Duration::from_millis(250));
    }

    let reported = task.and_then(|task| task.progress());
    let (activity, fraction) = match reported.or_else(|| jobs.context.progress()) {
        Some(progress) => (progress.activity, progress.fraction),
        None => ("Drawing".into(), 0.0),
    };
    Some(Progress {
        task_name: task.map(|task| task.name.clone()),
        text: match task {
            Some(task) => format!("{}: {activity}…", task.name),
            None => format!("{activity}…"),
        },
        fraction,
    })
}

fn progress_card(ui: &Ui, progress: &Progress, out: &mut Output) {
    let can_cancel = progress.task_name.is_some();
    let area = Area::new(Id::new(("progress", can_cancel)))
        .anchor(Align2::LEFT_TOP, [LARGE_GAP, 64.0])
        .interactable(can_cancel);
    area.show(ui.ctx(), |ui| {
        theme::card(ui.ctx()).show(ui, |ui| {
            ui.set_width(260.0);
            ui.add(Label::new(&progress.text).truncate());
            let bar = ProgressBar::new(progress.fraction).desired_height(6.0);
            widgets::named(
                ui.add(bar.fill(theme::colors(ui).primary_button)),
                "Progress",
            );
            if let Some(name) = &progress.task_name
                && ui.button("Cancel").clicked()
            {
                out.send(InterfaceCommand::CancelTask(name.clone()));
            }
        });
    });
}

fn max_message_width(picture: Rect) -> f32 {
    (0.85 * picture.width()).max(200.0)
}

fn lasting_error(ui: &Ui, picture: Rect, error: &str) {
    let area = Area::new(Id::new(error))
        .pivot(Align2::LEFT_CENTER)
        .fixed_pos(picture.left_center() + vec2(LARGE_GAP, 0.0))
        .interactable(false);
    area.show(ui.ctx(), |ui| {
        ui.set_max_width(max_message_width(picture));
        let color = theme::colors(ui).error;
        let card = theme::card(ui.ctx()).stroke(Stroke::new(2.0, color));
        card.show(ui, |ui| {
            ui.label(
                RichText::new(error)
                    .monospace()
                    .size(READING_TEXT)
                    .color(color),
            )
        });
    });
}

fn offered_command(offer: Offer) -> (&'static str, Command) {
    match offer {
        Offer::Undo(_) => ("Undo", LessonCommand::Undo.into()),
        Offer::KeepTemporaryChanges => ("Keep them", PresentCommand::KeepTemporaryChanges.into()),
        Offer::RestoreWork => ("Restore", FileRequest::RestoreWork.into()),
    }
}

fn show_notice(ui: &Ui, state: &State, picture: Rect, notice: &Notice, out: &mut Output) {
    ui.ctx()
        .request_repaint_after(notice.until.saturating_duration_since(Instant::now()));
    // The notice sits at the bottom of the picture, or lower down if a dialog is in the way.
    let bottom = match state.interface.dialog {
        Some(_) => ui.ctx().content_rect().center_bottom(),
        None => picture.center_bottom(),
    };
    let offer = state.offer().filter(|_| state.interface.dialog.is_none());
    let area = Area::new(Id::new(&notice.text))
        .pivot(Align2::CENTER_BOTTOM)
        .fixed_pos(bottom - vec2(0.0, LARGE_GAP))
        .order(Order::Tooltip)
        .interactable(offer.is_some());
    area.show(ui.ctx(), |ui| {
        ui.set_max_width(max_message_width(picture));
        let colors = theme::colors(ui);
        let color = if notice.is_error {
            colors.error
        } else {
            colors.strong_text
        };
        let text = RichText::new(&notice.text).size(READING_TEXT).color(color);
        let card = theme::card(ui.ctx()).inner_margin(vec2(LARGE_GAP, theme::GAP));
        card.show(ui, |ui| {
            ui.horizontal_wrapped(|ui| {
                let label = ui.label(text);
                // A screen reader speaks the text of a live node as soon as it appears.
                let live = egui::accesskit::Live::Polite;
                ui.ctx()
                    .accesskit_node_builder(label.id, |node| node.set_live(live));
                if let Some((label, command)) = offer.map(offered_command) {
                    let button = widgets::button(ui, Look::Primary, label);
                    widgets::custom_command_button(ui, state, out, button, command);
                }
            });
        });
    });
}
