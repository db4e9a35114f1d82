//! The Export dialog: what to export, in which format, at what size, and under which name.

use super::parts;
use crate::app::commands::command::InterfaceCommand;
use crate::app::panels::output::Output;
use crate::app::panels::theme::{GAP, LARGE_GAP};
use crate::app::panels::widgets::{self, Look};
use crate::app::state::State;
use crate::app::state::dialog::{ExportDialog, Purpose};
use crate::app::state::export_options::{
    Background, ExportOptions, ExportSubject, FileOptions, MAX_SIDE, Steps,
};
use crate::app::state::requests::FileRequest;
use crate::export::Format;
use crate::figure::MAX_ENLARGEMENT;
use egui::{DragValue, Label, RichText, Ui};
use std::path::Path;

const NAME_WIDTH: f32 = 84.0;

pub fn show(ui: &mut Ui, state: &State, out: &mut Output, dialog: &mut ExportDialog) {
    parts::set_width(ui, 620.0);
    parts::heading(ui, "Export");
    let mut options = state.interface.export_options;
    parts::scrolling_area(ui, 220.0, f32::MAX).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = GAP;
        option_rows(ui, state, out, dialog, &mut options);
    });

    ui.add_space(GAP);
    let mut is_confirmed = false;
    widgets::with_stable_ids(ui, "export name", |ui| {
        row(ui, "Name", |ui| {
            is_confirmed = name_field(ui, state, out, dialog, &mut options)
        });
    });
    row(ui, "In", |ui| {
        if ui.button("Choose a folder…").clicked() {
            let purpose = Purpose::Export(dialog.subject);
            parts::answer(out, FileRequest::Browse(purpose, dialog.name.clone()));
        }
        let folder = RichText::new(state.suggested_folder().display().to_string());
        ui.add(Label::new(folder.weak()).truncate());
    });
    if options != state.interface.export_options {
        out.send_first(InterfaceCommand::SetExportOptions(options));
    }

    ui.add_space(LARGE_GAP);
    ui.horizontal(|ui| {
        let has_name = !dialog.name.trim().is_empty();
        let button = widgets::button(ui, Look::Primary, "Export");
        if ui.add_enabled(has_name, button).clicked() || is_confirmed && has_name {
            parts::answer(
                out,
                InterfaceCommand::Export(dialog.subject, dialog.name.clone()),
            );
        }
        parts::cancel_button(ui, "Close");
        if dialog.subject == ExportSubject::View {
            ui.add(Label::new(RichText::new("Captures use these options too.").weak()).truncate());
        }
    });
}

fn row(ui: &mut Ui, name: &str, contents: impl FnOnce(&mut Ui)) {
    ui.horizontal(|ui| {
        let start = ui.cursor().left();
        ui.weak(name);
        ui.add_space((start + NAME_WIDTH - ui.cursor().left()).max(0.0));
        ui.horizontal_wrapped(contents);
    });
}

fn option_rows(
    ui: &mut Ui,
    state: &State,
    out: &mut Output,
    dialog: &mut ExportDialog,
    options: &mut ExportOptions,
) {
    let subject = dialog.subject;
    row(ui, "What", |ui| {
        let mut chosen = subject;
        let subjects = [
            ("The lesson", ExportSubject::Lesson),
            ("This view", ExportSubject::View),
        ];
        if widgets::choices(ui, &mut chosen, subjects) {
            out.send(InterfaceCommand::OpenExportDialog(chosen));
        }
    });

    let file = options.for_subject_mut(subject);
    row(ui, "Format", |ui| {
        let before = file.format;
        let formats = subject
            .formats()
            .into_iter()
            .map(|format| (format.descriptor().name, format));
        if widgets::choices(ui, &mut file.format, formats) {
            let stem = dialog.name.strip_suffix(&before.dotted_extension());
            dialog.name = format!(
                "{}{}",
                stem.unwrap_or(&dialog.name),
                file.format.dotted_extension()
            );
        }
    });
    // A zip holds the lesson's source, and no pictures.
    if file.format != Format::Zip {
        picture_rows(ui, state, subject, file);
    }
    match subject {
        ExportSubject::Lesson => {
            row(ui, "Steps", |ui| steps(ui, state, &mut options.steps));
            if matches!(options.lesson.format, Format::PowerPoint | Format::Pdf) {
                builds(ui, options);
            }
        }
        ExportSubject::View => view_rows(ui, options),
    }
}

fn picture_rows(ui: &mut Ui, state: &State, subject: ExportSubject, file: &mut FileOptions) {
    let (usual_name, usual_size) = match subject {
        ExportSubject::Lesson => ("Each step's own", state.document.figure().size_or_default()),
        ExportSubject::View => ("As on screen", state.view_size()),
    };
    row(ui, "Size", |ui| {
        let sizes = [
            (usual_name, None),
            ("720p", Some([1280, 720])),
            ("1080p", Some([1920, 1080])),
            ("4K", Some([3840, 2160])),
        ];
        widgets::choices(ui, &mut file.size, sizes);
        let mut size = file.size.unwrap_or(usual_size);
        let mut was_typed = false;
        for (side, (word, name)) in size.iter_mut().zip([("or", "Width"), ("×", "Height")]) {
            ui.weak(word);
            let field = DragValue::new(side)
                .range(1..=MAX_SIDE)
                .clamp_existing_to_range(false);
            was_typed |= widgets::named(ui.add(field), name)
                .on_hover_text(name)
                .changed();
        }
        if was_typed {
            file.size = Some(size);
        }
    });
    row(ui, "Background", |ui| {
        let backgrounds = [
            ("As shown", Background::AsShown),
            ("Dark", Background::Dark),
            ("White", Background::White),
            ("Transparent", Background::Transparent),
        ];
        widgets::choices(ui, &mut file.background, backgrounds);
    });
}

fn builds(ui: &mut Ui, options: &mut ExportOptions) {
    row(ui, "Builds", |ui| {
        ui.checkbox(
            &mut options.has_page_per_build,
            "Make a page for each build of a step",
        );
    });
}

fn steps(ui: &mut Ui, state: &State, steps: &mut Steps) {
    let (current, count) = state.document.place_in_exported_lesson();
    let chosen = steps.indices(current, count);
    let (mut first, mut last) = (chosen.start + 1, chosen.end);
    let range = match *steps {
        Steps::Between(..) => *steps,
        _ => Steps::Between(first, last),
    };
    let all = format!("All {count}");
    widgets::choices(
        ui,
        steps,
        [
            (&*all, Steps::All),
            ("This step", Steps::Current),
            ("A range", range),
        ],
    );

    if matches!(steps, Steps::Between(..)) {
        ui.weak("from");
        let first_field = ui.add(DragValue::new(&mut first).range(1..=count).speed(0.1));
        ui.weak("to");
        let last_field = ui.add(DragValue::new(&mut last).range(1..=count).speed(0.1));
        if widgets::named(first_field, "First step").changed() {
            *steps = Steps::Between(first, last.max(first));
        }
        if widgets::named(last_field, "Last step").changed() {
            *steps = Steps::Between(first.min(last), last);
        }
    }
}

fn view_rows(ui: &mut Ui, options: &mut ExportOptions) {
    row(ui, "Enlarge", |ui| {
        let field = DragValue::new(&mut options.enlarge)
            .range(1..=MAX_ENLARGEMENT)
            .speed(0.05);
        widgets::named(ui.add(field.suffix("×")), "Enlarge");
        ui.weak("Each pixel becomes a sharp square of this size.");
    });
    row(ui, "Text", |ui| {
        ui.checkbox(
            &mut options.with_text,
            "Put the title, the caption and the formula below",
        );
    });
}

/// Shows the field for the file's name, and returns whether the user has pressed Enter in it.
fn name_field(
    ui: &mut Ui,
    state: &State,
    out: &mut Output,
    dialog: &mut ExportDialog,
    options: &mut ExportOptions,
) -> bool {
    let field = parts::file_name_field(ui, state, out, &mut dialog.name);

    // Typing an extension chooses its format.
    let mut formats = dialog.subject.formats().into_iter();
    let typed_format = formats.find(|format| format.is_chosen_by(Path::new(dialog.name.trim())));
    if let Some(format) = typed_format.filter(|_| field.changed()) {
        options.for_subject_mut(dialog.subject).format = format;
    }
    widgets::is_entered(ui, &field)
}
