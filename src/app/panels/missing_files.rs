//! The card that lists the missing files of the lesson or the figure, and offers to find them. It
//! is not a dialog, so the lecture can go on with the steps that have their files.

use super::output::Output;
use super::theme::{self, LARGE_GAP, READING_TEXT};
use super::{fonts, widgets};
use crate::app::commands::command::InterfaceCommand;
use crate::app::state::State;
use crate::app::state::requests::FileRequest;
use crate::import::moved_files;
use egui::{Align2, Area, Label, Rect, Ui, vec2};
use std::path::{Path, PathBuf};

const MAX_LISTED_FILES: usize = 3;

pub fn show(ui: &Ui, state: &State, picture: Rect, out: &mut Output) {
    let missing = &state.jobs.missing;
    // The offer stays for as long as a missing file leaves the current figure without a picture.
    let blocking_file = missing
        .first_in(state.document.figure())
        .filter(|_| state.jobs.picture.failure.is_some());
    let is_unwanted = missing.is_dismissed || state.document.is_presenting();
    if missing.files.is_empty() || (is_unwanted && blocking_file.is_none()) {
        return;
    }
    let mut files: Vec<_> = missing.files.iter().map(PathBuf::as_path).collect();
    files.sort_by_key(|file| Some(*file) != blocking_file);

    let area = Area::new("missing files".into())
        .pivot(Align2::CENTER_TOP)
        .fixed_pos(picture.center_top() + vec2(0.0, LARGE_GAP));
    area.show(ui.ctx(), |ui| {
        theme::card(ui.ctx()).show(ui, |ui| {
            ui.set_width((picture.width() - 4.0 * LARGE_GAP).clamp(60.0, 440.0));
            ui.horizontal(|ui| heading(ui, out, files.len(), blocking_file.is_none()));
            if files.len() > 1 {
                ui.label("Find one, and the files that moved with it are found too.");
            }
            for file in files.iter().take(MAX_LISTED_FILES) {
                ui.horizontal(|ui| row(ui, state, out, file));
            }
        });
    });
}

fn heading(ui: &mut Ui, out: &mut Output, count: usize, can_dismiss: bool) {
    let text = match count {
        1 => "A file is missing".into(),
        _ => format!("{count} files are missing"),
    };
    ui.label(theme::bold(ui, text, READING_TEXT).color(theme::colors(ui).highlight));
    if can_dismiss && ui.button("Not now").clicked() {
        out.send(InterfaceCommand::DismissMissingFiles);
    }
}

fn row(ui: &mut Ui, state: &State, out: &mut Output, file: &Path) {
    let mut text = moved_files::name(file);
    if widgets::named(ui.button("Find…"), &format!("Find {text}")).clicked() {
        out.send(FileRequest::FindMissingFile(Some(file.into())));
    }
    let mut steps = state.document.course().user_steps();
    if let Some(step) = steps.find(|step| step.figure().files().any(|named| named == file)) {
        text += &format!(", in step {}", step.index + 1);
    }
    fonts::add(ui.ctx(), &text);
    ui.add(Label::new(text).truncate())
        .on_hover_text(file.display().to_string());
}
