//! Shows the open dialog (see `state/dialog.rs`). Pressing Esc or clicking outside a dialog cancels
//! it. Export options are applied as they are chosen, so cancelling does not undo them.
//!
//! Each dialog edits a copy of its own state, which is sent back as a command if it has changed.

mod browser;
mod chooser;
mod export;
mod help;
mod palette;
mod parts;
mod questions;
mod step_picker;

use super::output::Output;
use super::theme;
use crate::app::commands::command::InterfaceCommand;
use crate::app::state::State;
use crate::app::state::dialog::Dialog;
use egui::{Align2, Context, Id, Modal};

pub fn show(context: &Context, state: &State, out: &mut Output) {
    let Some(before) = &state.interface.dialog else {
        return;
    };
    let mut dialog = before.clone();
    let id = Id::new(("dialog", std::mem::discriminant(&dialog)));
    let mut modal = Modal::new(id).frame(theme::card(context));
    if matches!(dialog, Dialog::Palette(_)) {
        // The palette's search field stays in place while its list grows and shrinks.
        modal = modal.area(Modal::default_area(id).anchor(Align2::CENTER_TOP, [0.0, 60.0]));
    }

    let response = modal.show(context, |ui| match &mut dialog {
        Dialog::Help => help::show(ui),
        Dialog::About => help::show_about(ui, state, out),
        Dialog::Palette(search) => palette::show(ui, state, out, search),
        Dialog::StepPicker(picker) => step_picker::show(ui, state, out, picker),
        Dialog::Chooser(key) => chooser::show(ui, state, out, *key),
        Dialog::Export(dialog) => export::show(ui, state, out, dialog),
        Dialog::Browser(browser) => browser::show(ui, state, out, browser),
        Dialog::Replace(purpose, file) => questions::replace(ui, state, out, *purpose, file),
        Dialog::ConfirmExport(path, question) => {
            questions::confirm_export(ui, state, out, path, question)
        }
        Dialog::UnsavedLesson => questions::unsaved_lesson(ui, state, out),
        Dialog::Quit(question) => questions::quit(ui, state, out, question),
    });
    if dialog != *before {
        out.send_first(InterfaceCommand::UpdateDialog(dialog));
    }
    if response.should_close() {
        out.send(InterfaceCommand::CancelDialog);
    }
}
