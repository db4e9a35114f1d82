//! The two rows of buttons at the top of the editor: templates and marks, and then builds.

use crate::app::commands::command::{LessonCommand, PointerCommand, SlideCommand};
use crate::app::panels::output::Output;
use crate::app::panels::widgets::{self, Look};
use crate::app::state::State;
use crate::app::state::interface::FocusTarget;
use crate::explain::marks::DEFAULT_MARK_COLOR;
use crate::figure::mark::{Mark, MarkKind};
use crate::figure::schema::Color;
use crate::figure::slide_content::Template;
use egui::Ui;

pub fn templates_and_marks(ui: &mut Ui, state: &State, out: &mut Output) {
    let selected = state.document.selected_mark();
    let is_wide = ui.available_width() > 860.0;
    // The selected mark's own fields need the room.
    if selected.is_none() {
        for (template, label) in Template::ALL
            .into_iter()
            .zip(["Picture", "Beside", "Text", "Title"])
        {
            widgets::command_button(
                ui,
                state,
                out,
                Look::Flat,
                label,
                SlideCommand::SetTemplate(template),
            );
        }
        ui.separator();
    }
    if state.document.figure().slide.template.has_picture() {
        for (kind, name) in MarkKind::ALL
            .into_iter()
            .zip(["Arrow", "Ellipse", "Box", "Label"])
        {
            let label = if is_wide { name } else { "" };
            widgets::command_button(
                ui,
                state,
                out,
                Look::Plain,
                label,
                LessonCommand::ToggleMarkTool(kind),
            );
        }
    }
    if let Some((index, mark)) = selected {
        selected_mark(ui, state, out, index, mark);
    }
}

pub fn builds(ui: &mut Ui, state: &State, out: &mut Output) {
    let slide = &state.document.figure().slide;
    if slide.build_count() > 0 {
        for count in 0..=slide.build_count() {
            let (label, name) = match count {
                0 => ("Start".into(), "Show the start of the step".into()),
                _ if count > slide.builds.len() => ("Answer".into(), "Show the answer".into()),
                _ => (count.to_string(), format!("Show build {count}")),
            };
            let button = ui.selectable_label(count == state.document.shown_builds(), label);
            if widgets::named(button, &name).clicked() {
                out.send(SlideCommand::ShowBuilds(count));
            }
        }
    }
    widgets::command_button(
        ui,
        state,
        out,
        Look::Plain,
        "Add a build",
        SlideCommand::AddBuild,
    );
    if state.document.current_build().is_some() {
        for command in [
            SlideCommand::MoveBuild(-1),
            SlideCommand::MoveBuild(1),
            SlideCommand::RemoveBuild,
        ] {
            widgets::command_button(ui, state, out, Look::Flat, "", command);
        }
        if ui.available_size_before_wrap().x > 480.0 {
            ui.weak("New text, marks and settings now go into this build.");
        }
    }
}

fn selected_mark(ui: &mut Ui, state: &State, out: &mut Output, index: usize, mark: &Mark) {
    let mut changed = mark.clone();
    let name = "The mark's text";
    let field = widgets::text_field(&mut changed.text, name, name)
        .id_salt(("mark", index))
        .desired_width((ui.available_width() - 120.0).clamp(20.0, 240.0));
    let field = widgets::named(ui.add(field), name);
    widgets::focus_if_requested(ui, state, out, FocusTarget::MarkText, &field);

    let Color(mut rgb) = mark.color.unwrap_or(DEFAULT_MARK_COLOR);
    if widgets::named(ui.color_edit_button_srgb(&mut rgb), "The mark's colour").changed() {
        changed.color = Some(Color(rgb));
    }
    if changed != *mark {
        out.send(PointerCommand::AdjustMark(changed));
    }
    widgets::command_button(ui, state, out, Look::Plain, "", LessonCommand::DeleteMark);
}
