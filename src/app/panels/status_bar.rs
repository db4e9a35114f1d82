//! The status bar: where the user is in the course, the last file that was saved, and the progress
//! of slow work.

use super::messages::{self, Progress};
use super::output::Output;
use super::theme::{self, LARGE_GAP};
use super::widgets::{self, Look};
use crate::app::commands::command::{InterfaceCommand, LessonCommand};
use crate::app::state::State;
use crate::app::state::dialog::{Dialog, StepPicker};
use crate::app::state::regions::STATUS_BAR_HEIGHT;
use crate::app::state::requests::FileRequest;
use crate::content::files;
use egui::{Align, Label, Layout, Panel, ProgressBar, RichText, Ui};

pub fn show(ui: &mut Ui, state: &State, out: &mut Output) {
    let panel = Panel::bottom("status bar")
        .exact_size(STATUS_BAR_HEIGHT)
        .frame(theme::panel(ui, [6, 0]))
        .resizable(false);
    panel.show(ui, |ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        ui.spacing_mut().button_padding = egui::vec2(6.0, 1.0);
        ui.horizontal_centered(|ui| {
            navigation(ui, state, out);
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                ui.spacing_mut().item_spacing.x = theme::GAP;
                match messages::progress(ui, state) {
                    Some(progress) => progress_row(ui, out, &progress),
                    None => files_row(ui, state, out),
                }
            });
        });
    });
}

fn navigation(ui: &mut Ui, state: &State, out: &mut Output) {
    let picker = InterfaceCommand::OpenDialog(Dialog::StepPicker(StepPicker::default()));
    widgets::command_button(
        ui,
        state,
        out,
        Look::Flat,
        "",
        InterfaceCommand::ToggleOutline,
    );
    widgets::command_button(ui, state, out, Look::Flat, "", picker);
    widgets::command_button(ui, state, out, Look::Flat, "", LessonCommand::GoBy(-1));
    widgets::command_button(ui, state, out, Look::Flat, "", LessonCommand::GoBy(1));
    ui.add_space(theme::SMALL_GAP);
    position(ui, state, 0.3 * ui.available_width());
    ui.add_space(LARGE_GAP);
    let document = &state.document;
    if !document
        .whole_figure()
        .equals_ignoring_time(document.reset_figure())
    {
        widgets::command_button(
            ui,
            state,
            out,
            Look::Flat,
            "Reset",
            LessonCommand::ResetStep,
        );
    }
}

/// Shows text such as "Mipmaps, step 4 of 18". A long title is cut short, and the counter never is.
pub fn position(ui: &mut Ui, state: &State, max_title_width: f32) {
    let Some(step) = state.document.course().current() else {
        return;
    };
    ui.spacing_mut().item_spacing.x = 0.0;
    if step.lesson_title.is_empty() {
        ui.label(step.position_text());
        return;
    }
    ui.scope(|ui| {
        ui.set_max_width(max_title_width.max(1.0));
        ui.add(Label::new(step.lesson_title).truncate());
    });
    ui.label(format!(", step {}", step.counter()));
}

/// The contents of this row and the next are added from right to left.
fn progress_row(ui: &mut Ui, out: &mut Output, progress: &Progress) {
    if let Some(name) = &progress.task_name
        && ui.button("Cancel").clicked()
    {
        out.send(InterfaceCommand::CancelTask(name.clone()));
    }
    let bar = ProgressBar::new(progress.fraction)
        .desired_width(120.0)
        .desired_height(6.0);
    widgets::named(
        ui.add(bar.fill(theme::colors(ui).primary_button)),
        "Progress",
    );
    ui.add(Label::new(RichText::new(&progress.text).weak()).truncate());
}

fn files_row(ui: &mut Ui, state: &State, out: &mut Output) {
    let files = &state.interface.files;
    if files.recovered.is_some() {
        widgets::command_button(
            ui,
            state,
            out,
            Look::Flat,
            "Discard",
            FileRequest::DiscardWork,
        );
        widgets::command_button(
            ui,
            state,
            out,
            Look::Plain,
            "Restore",
            FileRequest::RestoreWork,
        );
        let text = RichText::new("There is work from last time").color(theme::colors(ui).highlight);
        ui.add(Label::new(text).truncate());
    }
    if let Some(file) = &files.last_saved {
        let button = ui.add(widgets::button(ui, Look::Plain, "Show"));
        let button = widgets::named(button, "Show the saved file's folder");
        if button.on_hover_text(file.display().to_string()).clicked() {
            out.send(FileRequest::ShowInFolder(file.clone()));
        }
        let name = match file.strip_prefix(&files.working_folder) {
            Ok(relative) => relative.display().to_string(),
            Err(_) => files::name(file),
        };
        ui.add(Label::new(RichText::new(format!("Saved {name}")).weak()).truncate());
    }
}
