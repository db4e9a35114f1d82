//! Decides whether the window may close, when the user asks to quit.
//!
//! Unsaved work normally needs no question, because the next start offers its recovery copy. The
//! user is asked only if something would really be lost. `panels/dialogs/questions.rs` shows the
//! question, and its answers come back here as another [`QuitRequest`].

use super::recovery::Recovery;
use crate::app::state::State;
use crate::app::state::dialog::{Dialog, QuitQuestion};
use crate::app::state::requests::QuitRequest;
use crate::content::files;
use crate::export::toml_files;
use crate::figure::paths;
use std::io::Write;

/// Returns whether the user has asked to quit, and nothing that they chose to wait for is left.
pub fn is_due(state: &State) -> bool {
    match state.jobs.quit_request {
        None => false,
        Some(QuitRequest::Now | QuitRequest::WithoutSaving) => true,
        Some(QuitRequest::AfterExport) => state.jobs.export.is_none(),
        Some(QuitRequest::AfterSaving) => {
            state.interface.dialog.is_none() && state.jobs.file_requests.is_empty()
        }
    }
}

/// Acts on a request that [`is_due`]: quits, or asks the user first.
pub fn settle(state: &mut State, recovery: &mut Recovery) {
    recovery.update(state);
    let request = state.jobs.quit_request.take();
    if request == Some(QuitRequest::AfterSaving) && !finish_saving(state, recovery) {
        return;
    }

    let export = state.jobs.export.as_ref();
    let question = match export.filter(|task| !task.job.is_cancelled()) {
        _ if request == Some(QuitRequest::WithoutSaving) => None,
        Some(task) => Some(QuitQuestion::Export(task.name.clone())),
        None => reason_for_loss(state, recovery).map(QuitQuestion::UnsavedWork),
    };
    let Some(question) = question else {
        state.jobs.is_quitting = true;
        return;
    };
    let _ = writeln!(std::io::stderr(), "{}", question.detail());
    state.interface.open_dialog(Dialog::Quit(question));
    state.interface.pending_lesson = None;
    // A blank screen would hide the question, unless the presenter's window shows it.
    state.presentation.is_blank &= state.presentation.has_presenter();
}

/// Saves the changed view, once the lesson has been saved. Returns `false` if anything is still
/// unsaved, because saving failed or the user cancelled it.
fn finish_saving(state: &mut State, recovery: &mut Recovery) -> bool {
    if state.document.lesson_needs_saving() {
        return false;
    }
    let Some(view) = recovery.unsaved_view().cloned() else {
        return true;
    };
    match toml_files::save_numbered_figure(&state.jobs.captures_folder, &view) {
        Ok(file) => {
            let message = format!("Saved {}", file.display());
            state.interface.tell_saved(message, paths::canonical(&file));
            recovery.note_saved(&view);
            recovery.update(state);
            true
        }
        Err(error) => {
            state.interface.report_error(&error);
            false
        }
    }
}

/// Returns why quitting would lose work, or `None` if it would lose nothing.
fn reason_for_loss(state: &State, recovery: &Recovery) -> Option<String> {
    let lesson = state.document.course().user_lesson();
    if let Some(file) = lesson.and_then(|draft| draft.deleted_file()) {
        return Some(format!(
            "The lesson's file, {}, has been deleted or moved.",
            files::name(file)
        ));
    }
    let error = recovery.check_copy().err()?;
    Some(format!(
        "Your changes are unsaved, and there is no recovery copy of them: {error:#}."
    ))
}
