//! The dialogs that ask a question before something would be lost or given away. The answer that
//! has the keyboard at first, so that Enter chooses it, never loses anything.

use super::parts;
use crate::app::commands::command::{Command, InterfaceCommand, LessonCommand};
use crate::app::panels::fonts;
use crate::app::panels::output::Output;
use crate::app::panels::theme::GAP;
use crate::app::panels::widgets::{self, Look};
use crate::app::state::State;
use crate::app::state::dialog::{Purpose, QuitQuestion};
use crate::app::state::export_options::ExportSubject;
use crate::app::state::interface::FocusTarget;
use crate::app::state::requests::{BackgroundRequest, FileRequest, QuitRequest};
use crate::content::files;
use crate::export::consent::{Consent, Question, Risk};
use crate::figure::paths;
use egui::Ui;
use std::path::Path;

/// A button, and the commands that it gives.
struct Answer(&'static str, Vec<Command>);

fn answer(label: &'static str, command: impl Into<Command>) -> Answer {
    Answer(label, vec![command.into()])
}

fn ask(ui: &mut Ui, question: &str, detail: &str) {
    parts::set_width(ui, 520.0);
    parts::heading(ui, question);
    fonts::add(ui.ctx(), detail);
    ui.label(detail);
}

/// Shows the `safe` answer, the `risky` ones and Cancel. If there is no safe answer, Cancel is it.
fn buttons(ui: &mut Ui, state: &State, out: &mut Output, safe: Option<Answer>, risky: Vec<Answer>) {
    ui.add_space(GAP);
    ui.horizontal_wrapped(|ui| {
        let mut show = |look, Answer(label, commands)| {
            let button = ui.add(widgets::button(ui, look, label));
            if button.clicked() {
                out.send(InterfaceCommand::CloseDialog);
                commands.into_iter().for_each(|command| out.send(command));
            }
            button
        };
        let safe_button = safe.map(|answer| show(Look::Primary, answer));
        for answer in risky {
            show(Look::Plain, answer);
        }
        let cancel = parts::cancel_button(ui, "Cancel");
        let focused = safe_button.unwrap_or(cancel);
        widgets::focus_if_requested(ui, state, out, FocusTarget::DialogField, &focused);
    });
}

pub fn replace(ui: &mut Ui, state: &State, out: &mut Output, purpose: Purpose, file: &Path) {
    let name = files::name(file);
    let mut risky = vec![answer(
        "Replace the file",
        FileRequest::Replace(purpose, file.into()),
    )];
    let is_lessons_own_file = state.document.lesson_file() == Some(&paths::canonical(file));
    if purpose == Purpose::SaveLesson && is_lessons_own_file {
        let detail =
            "Something else has changed it since it was opened. Replacing it loses those changes.";
        ask(ui, &format!("{name} has changed on the disk"), detail);
        let revert = FileRequest::RevertLesson(file.into());
        risky.push(answer("Load the file, and drop my changes", revert));
    } else {
        ask(
            ui,
            &format!("{name} exists already"),
            &file.display().to_string(),
        );
    }
    let safe = answer("Use another name…", FileRequest::Browse(purpose, name));
    buttons(ui, state, out, Some(safe), risky);
}

/// Asks whether an export may replace the user's own files, or pack files from outside a lesson's
/// zip. The question lists every one of those files.
pub fn confirm_export(
    ui: &mut Ui,
    state: &State,
    out: &mut Output,
    path: &Path,
    question: &Question,
) {
    let name = files::name(path);
    let (safe, agreement) = match question.risk {
        Risk::ReplacingUsersFiles => {
            let detail =
                "No export wrote these files, or they have been edited since. They would be lost.";
            ask(ui, &format!("Replace your own files in {name}?"), detail);
            let browse = FileRequest::Browse(Purpose::Export(ExportSubject::Lesson), name);
            (
                Some(answer("Use another folder…", browse)),
                "Replace these files",
            )
        }
        Risk::PackingOutsideFiles => {
            let detail = "The lesson came from a zip, but it also uses these files on your \
                          computer. Anyone who gets the new zip can read them.";
            ask(ui, &format!("Put these files into {name}?"), detail);
            (None, "Include these files")
        }
    };
    parts::scrolling_area(ui, 220.0, 200.0).show(ui, |ui| {
        for file in &question.files {
            ui.strong(file.display().to_string());
        }
    });

    let consent = Consent::Listed(question.files.clone());
    let export = BackgroundRequest::ExportLesson(path.into(), consent);
    buttons(ui, state, out, safe, vec![answer(agreement, export)]);
}

pub fn unsaved_lesson(ui: &mut Ui, state: &State, out: &mut Output) {
    let lesson = state.document.course().user_lesson();
    let title = lesson.map_or("", |draft| &draft.title);
    let detail =
        format!("“{title}” has unsaved changes, and another lesson is about to take its place.");
    ask(ui, "Save your lesson first?", &detail);
    let safe = answer("Save it", FileRequest::SaveLesson);
    let risky = answer("Do not save it", LessonCommand::OpenPendingLesson);
    buttons(ui, state, out, Some(safe), vec![risky]);
}

pub fn quit(ui: &mut Ui, state: &State, out: &mut Output, question: &QuitQuestion) {
    let (safe, risky) = match question {
        QuitQuestion::Export(_) => {
            ask(ui, "Quit during the export?", &question.detail());
            let stop = InterfaceCommand::CancelExport.into();
            (
                answer("Quit when it has finished", QuitRequest::AfterExport),
                Answer("Stop it and quit", vec![stop, QuitRequest::Now.into()]),
            )
        }
        QuitQuestion::UnsavedWork(_) => {
            ask(ui, "Save your work before you quit?", &question.detail());
            let mut commands = vec![QuitRequest::AfterSaving.into()];
            if state.document.lesson_needs_saving() {
                commands.push(FileRequest::SaveLesson.into());
            }
            (
                Answer("Save and quit", commands),
                answer("Quit without saving", QuitRequest::WithoutSaving),
            )
        }
    };
    buttons(ui, state, out, Some(safe), vec![risky]);
}
