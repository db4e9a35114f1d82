//! The editor's text fields. The left column has the words that suit the step's template, and the
//! right column has tabs for everything else.

use super::controls;
use crate::app::commands::command::{LessonCommand, TextField};
use crate::app::panels::output::Output;
use crate::app::panels::theme::{self, GAP, READING_TEXT};
use crate::app::panels::widgets;
use crate::app::state::State;
use crate::app::state::interface::FocusTarget;
use crate::figure::slide_content::Template;
use egui::{FontId, Id, ScrollArea, TextEdit, Ui, UiBuilder};

/// The height that a field of one line takes, with the gap after it.
const LINE_HEIGHT: f32 = 35.0;
const TAB_ROW_HEIGHT: f32 = 28.0;
const WIDTH_OF_TABS: f32 = 310.0;

#[derive(Clone, Copy, Default, PartialEq)]
enum Tab {
    #[default]
    Notes,
    /// Whichever of the Markdown and the caption is not in the left column.
    OtherWords,
    Question,
    Controls,
    Reading,
}

pub fn show(ui: &mut Ui, state: &State, out: &mut Output) {
    let (left, right) = ui
        .available_rect_before_wrap()
        .split_left_right_at_fraction(0.52);
    let mut ui_in =
        |name, rect| ui.new_child(UiBuilder::new().id(ui.id().with(name)).max_rect(rect));
    let figure = state.document.figure();
    let is_caption_first =
        figure.slide.template == Template::Picture && state.document.current_build().is_none();

    let mut column = ui_in("left", left.with_max_x(left.right() - GAP));
    let title = single_line(&mut column, out, TextField::Title, "Title", &figure.title);
    widgets::focus_if_requested(&column, state, out, FocusTarget::StepTitle, &title);
    if is_caption_first {
        caption_and_formula(&mut column, state, out);
    } else {
        markdown(&mut column, state, out);
    }

    // The tabs are added last, so that the Tab key goes straight on from field to field.
    let tab_rows = if right.width() < WIDTH_OF_TABS {
        2.0
    } else {
        1.0
    };
    let (tabs, below) = right.split_top_bottom_at_y(right.top() + tab_rows * TAB_ROW_HEIGHT);
    let tab_id = Id::new("editor tab");
    let mut tab: Tab = column
        .data(|data| data.get_temp(tab_id))
        .unwrap_or_default();
    tab_contents(
        &mut ui_in("right", below),
        state,
        out,
        tab,
        is_caption_first,
    );
    choose_tab(
        &mut ui_in("tabs", tabs),
        &mut tab,
        if is_caption_first { "Text" } else { "Caption" },
    );
    column.data_mut(|data| data.insert_temp(tab_id, tab));
}

fn tab_contents(ui: &mut Ui, state: &State, out: &mut Output, tab: Tab, is_caption_first: bool) {
    let figure = state.document.figure();
    let slide = &figure.slide;
    match tab {
        Tab::Notes => several_lines(
            ui,
            out,
            TextField::Notes,
            "Speaker's notes",
            &figure.notes,
            0.0,
        ),
        Tab::OtherWords if is_caption_first => markdown(ui, state, out),
        Tab::OtherWords => caption_and_formula(ui, state, out),
        Tab::Question => {
            single_line(ui, out, TextField::Question, "Question", &slide.question);
            several_lines(
                ui,
                out,
                TextField::Answer,
                "Answer, which is revealed last",
                &slide.answer,
                0.0,
            );
        }
        Tab::Controls => {
            single_line(
                ui,
                out,
                TextField::Hint,
                "Hint, which no export shows",
                &slide.hint,
            );
            let area = ScrollArea::vertical()
                .auto_shrink(false)
                .min_scrolled_height(0.0);
            area.show(ui, |ui| controls::show(ui, state, out));
        }
        Tab::Reading => {
            let name = "Text for a student who reads alone";
            several_lines(ui, out, TextField::Reading, name, &slide.reading, 0.0)
        }
    }
}

fn choose_tab(ui: &mut Ui, chosen: &mut Tab, other_words: &str) {
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing = egui::Vec2::ZERO;
        ui.spacing_mut().button_padding.x = 5.0;
        for (tab, label) in [
            (Tab::Notes, "Notes"),
            (Tab::OtherWords, other_words),
            (Tab::Question, "Question"),
            (Tab::Controls, "Controls"),
            (Tab::Reading, "Reading"),
        ] {
            let button = ui.selectable_label(tab == *chosen, label);
            if widgets::named(button, &format!("{label} tab")).clicked() {
                *chosen = tab;
            }
        }
    });
}

fn caption_and_formula(ui: &mut Ui, state: &State, out: &mut Output) {
    let figure = state.document.figure();
    several_lines(
        ui,
        out,
        TextField::Caption,
        "Caption",
        &figure.caption,
        LINE_HEIGHT,
    );
    single_line(ui, out, TextField::Formula, "Formula", &figure.formula);
}

/// Shows the field for the slide's Markdown, or for what the current build adds to it.
fn markdown(ui: &mut Ui, state: &State, out: &mut Output) {
    let slide = &state.document.figure().slide;
    match state.document.current_build() {
        Some(index) => {
            let name = format!("Text that build {} adds", index + 1);
            several_lines(
                ui,
                out,
                TextField::Build(index),
                &name,
                &slide.builds[index].text,
                0.0,
            )
        }
        None => {
            let name = "Text, with - for a bullet, **bold** and $TeX$";
            several_lines(ui, out, TextField::Markdown, name, &slide.text, 0.0)
        }
    }
}

fn single_line(
    ui: &mut Ui,
    out: &mut Output,
    field: TextField,
    name: &str,
    text: &str,
) -> egui::Response {
    let mut text = text.to_owned();
    let mut edit = widgets::text_field(&mut text, name, name).id(ui.id().with(name));
    if field == TextField::Title {
        edit = edit.font(FontId::proportional(READING_TEXT));
    }
    let response = widgets::named(ui.add(edit), name);
    if response.changed() {
        out.send(LessonCommand::AdjustText(field, text));
    }
    response
}

/// Shows a field that takes all the height that is left, except for `room_below`.
fn several_lines(
    ui: &mut Ui,
    out: &mut Output,
    field: TextField,
    name: &str,
    text: &str,
    room_below: f32,
) {
    let height = (ui.available_height() - room_below).max(theme::CONTROL_HEIGHT);
    let mut text = text.to_owned();
    let edit = TextEdit::multiline(&mut text)
        .id(ui.id().with(name))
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
