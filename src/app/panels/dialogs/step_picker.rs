//! The step picker. It shows every step with its thumbnail, a search field, and the recent files.

use super::parts;
use crate::app::commands::command::{InterfaceCommand, LessonCommand};
use crate::app::commands::search::Query;
use crate::app::panels::menu_bar;
use crate::app::panels::output::Output;
use crate::app::panels::theme::{self, GAP, READING_TEXT, SMALL_GAP};
use crate::app::panels::thumbnails::{self, Subject, Tile};
use crate::app::panels::widgets::{self, Look};
use crate::app::state::State;
use crate::app::state::dialog::StepPicker;
use crate::app::state::document::course::{CourseStep, StepId};
use egui::{Align, Layout, Response, ScrollArea, Ui, UiBuilder};

const TILE_WIDTH: f32 = 200.0;

pub fn show(ui: &mut Ui, state: &State, out: &mut Output, picker: &mut StepPicker) {
    let columns = parts::set_width_for_tiles(ui, TILE_WIDTH, 6);
    let name = if picker.copies_step {
        "Search for a step to add to your lesson"
    } else {
        "Search the lessons"
    };
    let input = parts::search_field(ui, state, out, &mut picker.search, name, columns);
    if !picker.copies_step && !state.interface.files.recent.is_empty() {
        recent_files(ui, state, out);
    }

    let course = state.document.course();
    let query = Query::new(&picker.search.query);
    let is_offered =
        |step: &CourseStep| !picker.copies_step || matches!(step.id, StepId::Bundled(_));
    let offered = course.steps().filter(is_offered);
    let steps = if query.is_empty() {
        offered.collect()
    } else {
        query.steps(offered)
    };
    let current = steps
        .iter()
        .position(|step| Some(step.id) == course.position());
    let (selected, must_scroll) =
        input.select(&mut picker.search, steps.len(), current.unwrap_or(0));
    let selected = steps.get(selected).map(|step| step.id);

    let command: fn(StepId) -> LessonCommand = if picker.copies_step {
        LessonCommand::CopyStep
    } else {
        LessonCommand::GoTo
    };
    parts::scrolling_area(ui, 170.0, f32::MAX)
        .auto_shrink(false)
        .show(ui, |ui| {
            if steps.is_empty() {
                ui.weak("No step has those words.");
            }
            // The results of a search are in order of relevance, so they are not grouped by lesson.
            for group in steps.chunk_by(|_, next| next.index > 0 || !query.is_empty()) {
                if query.is_empty() {
                    ui.add_space(GAP);
                    ui.label(theme::bold(ui, group[0].lesson_title, READING_TEXT));
                }
                ui.horizontal_wrapped(|ui| {
                    for step in group {
                        let is_selected = selected == Some(step.id);
                        let tile = tile(ui, state, out, step, is_selected);
                        if is_selected && must_scroll {
                            tile.scroll_to_me(None);
                        }
                        if tile.clicked() || is_selected && input.has_pressed_enter {
                            parts::answer(out, command(step.id));
                        }
                    }
                });
            }
        });
}

fn recent_files(ui: &mut Ui, state: &State, out: &mut Output) {
    ScrollArea::horizontal().id_salt("recent").show(ui, |ui| {
        ui.horizontal(|ui| {
            ui.weak("Recent files");
            if menu_bar::recent_files(ui, state, out) {
                out.send(InterfaceCommand::CloseDialog);
            }
        })
    });
}

fn tile(
    ui: &mut Ui,
    state: &State,
    out: &mut Output,
    step: &CourseStep,
    is_selected: bool,
) -> Response {
    let tile = Tile {
        subject: Subject::of_step(step),
        name: &step.figure().name(),
        width: TILE_WIDTH,
        text_rows: 2,
        is_selected,
    };
    let response = tile.show(ui, state, out);
    let picture = Tile::picture_rect(response.rect);
    if step.changed.is_some() {
        thumbnails::paint_changed_dot(ui, picture);
    }

    // This button leaves the picker open, so that several steps can be added in a row.
    let corner = UiBuilder::new()
        .id_salt(step.id)
        .max_rect(picture.shrink(SMALL_GAP))
        .layout(Layout::bottom_up(Align::Max));
    let mut over_picture = ui.new_child(corner);
    if matches!(step.id, StepId::Bundled(_)) && ui.rect_contains_pointer(response.rect) {
        let button = widgets::button(ui, Look::Primary, "Add to my lesson");
        if over_picture.add(button).clicked() {
            out.send(LessonCommand::CopyStep(step.id));
        }
    }
    response
}
