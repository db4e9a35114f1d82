//! The area below the picture. It shows the step's title, caption and formula as text. While the
//! user edits a step of their own, it has fields for those and for the notes, and the marks' tools.

use super::output::Output;
use super::theme::{self, GAP, READING_TEXT, TITLE_TEXT};
use super::widgets::{self, Look};
use crate::app::commands::command::{LessonCommand, PointerCommand, TextField};
use crate::app::state::State;
use crate::app::state::interface::FocusTarget;
use crate::app::state::regions::Regions;
use crate::explain::marks::DEFAULT_MARK_COLOR;
use crate::figure::mark::{Mark, MarkKind};
use crate::figure::schema::Color;
use egui::{Align, FontId, Layout, Rect, RichText, ScrollArea, TextEdit, Ui, UiBuilder};

pub fn show(ui: &mut Ui, state: &State, regions: &Regions, out: &mut Output) {
    if regions.text_height == 0.0 {
        return;
    }
    let padding = f32::from(theme::PANEL_PADDING);
    let area = ui.available_rect_before_wrap().shrink(padding);
    let picture = super::picture::to_points(regions.picture, ui.pixels_per_point());
    let mut rect = area.with_min_y(picture.bottom() + padding);
    // Text lines up with the picture, unless the picture is too narrow for that.
    if !state.is_editing_step() && picture.width() > 0.6 * area.width() {
        rect = Rect::from_x_y_ranges(picture.x_range(), rect.y_range());
    }

    // Each step has its own fields, so that undo in one cannot bring back another step's text.
    let id = egui::Id::new(("step text", state.document.course().position()));
    let mut ui = ui.new_child(UiBuilder::new().id(id).max_rect(rect));
    if state.is_editing_step() {
        widgets::with_stable_ids(&mut ui, "marks", |ui| {
            _ = ui.horizontal(|ui| tools(ui, state, out))
        });
        fields(&mut ui, state, out);
    } else {
        text(&mut ui, state, out);
    }
}

fn text(ui: &mut Ui, state: &State, out: &mut Output) {
    let [title, caption, formula] = state.document.figure().texts();
    let area = ScrollArea::vertical()
        .auto_shrink(false)
        .min_scrolled_height(0.0);
    area.show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = theme::SMALL_GAP;
        let title = theme::bold(ui, title, TITLE_TEXT);
        let sides = egui::Sides::new().shrink_left().truncate();
        sides.show(ui, |ui| ui.label(title), |ui| reset_button(ui, state, out));
        ui.label(RichText::new(caption).size(READING_TEXT));
        if !formula.is_empty() {
            let color = theme::colors(ui).highlight;
            ui.label(RichText::new(formula).size(READING_TEXT).color(color));
        }
    });
}

/// Shows a button that resets the step, if the step has been changed.
fn reset_button(ui: &mut Ui, state: &State, out: &mut Output) {
    let document = &state.document;
    if !document
        .figure()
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

fn tools(ui: &mut Ui, state: &State, out: &mut Output) {
    let is_wide = ui.available_width() > 700.0;
    for (kind, name) in MarkKind::ALL
        .into_iter()
        .zip(["Arrow", "Ellipse", "Box", "Text"])
    {
        let has_room = is_wide || state.document.selected_mark().is_none();
        let label = if has_room { name } else { "" };
        let command = LessonCommand::ToggleMarkTool(kind);
        widgets::command_button(ui, state, out, Look::Plain, label, command);
    }
    match state.document.selected_mark() {
        Some((index, mark)) => selected_mark(ui, state, out, index, mark),
        None => {
            let layout = Layout::right_to_left(Align::Center);
            ui.with_layout(layout, |ui| reset_button(ui, state, out));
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

fn fields(ui: &mut Ui, state: &State, out: &mut Output) {
    /// The height that the title and the formula take, with the gaps between the fields.
    const SINGLE_LINES_HEIGHT: f32 = 70.0;

    let figure = state.document.figure();
    let (slide, notes) = ui
        .available_rect_before_wrap()
        .split_left_right_at_fraction(0.64);
    let slide = slide.with_max_x(slide.right() - GAP);
    let mut ui_in = |name, rect| ui.new_child(UiBuilder::new().id_salt(name).max_rect(rect));

    let mut column = ui_in("slide", slide);
    let title = single_line(&mut column, out, TextField::Title, "Title", &figure.title);
    widgets::focus_if_requested(&column, state, out, FocusTarget::StepTitle, &title);
    let height = (slide.height() - SINGLE_LINES_HEIGHT).max(theme::CONTROL_HEIGHT);
    several_lines(
        &mut column,
        out,
        TextField::Caption,
        "Caption",
        &figure.caption,
        height,
    );
    single_line(
        &mut column,
        out,
        TextField::Formula,
        "Formula",
        &figure.formula,
    );

    let mut column = ui_in("notes", notes);
    let name = "Speaker's notes";
    several_lines(
        &mut column,
        out,
        TextField::Notes,
        name,
        &figure.notes,
        notes.height(),
    );
}

fn single_line(
    ui: &mut Ui,
    out: &mut Output,
    field: TextField,
    name: &str,
    text: &str,
) -> egui::Response {
    let mut text = text.to_owned();
    let mut edit = widgets::text_field(&mut text, name, name);
    if field == TextField::Title {
        edit = edit.font(FontId::proportional(READING_TEXT));
    }
    let response = widgets::named(ui.add(edit), name);
    if response.changed() {
        out.send(LessonCommand::AdjustText(field, text));
    }
    response
}

fn several_lines(
    ui: &mut Ui,
    out: &mut Output,
    field: TextField,
    name: &str,
    text: &str,
    height: f32,
) {
    let mut text = text.to_owned();
    let edit = TextEdit::multiline(&mut text)
        .id_salt(name)
        .hint_text(name)
        .margin(egui::vec2(6.0, 4.0))
        .desired_width(f32::INFINITY)
        .desired_rows(1)
        .min_size(egui::vec2(0.0, height));
    let area = ScrollArea::vertical()
        .id_salt(name)
        .auto_shrink(false)
        .min_scrolled_height(height)
        .max_height(height);
    if area
        .show(ui, |ui| widgets::named(ui.add(edit), name))
        .inner
        .changed()
    {
        out.send(LessonCommand::AdjustText(field, text));
    }
}
