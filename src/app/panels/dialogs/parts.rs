//! The parts that several dialogs have in common.

use crate::app::commands::command::{Command, InterfaceCommand};
use crate::app::panels::output::Output;
use crate::app::panels::theme::{self, GAP, READING_TEXT};
use crate::app::panels::{fonts, widgets};
use crate::app::state::State;
use crate::app::state::dialog::Search;
use crate::app::state::interface::FocusTarget;
use egui::{FontId, Key, Modifiers, ScrollArea, Ui};

/// The space that a dialog leaves at the sides of the window, with its own padding.
const SIDE_MARGINS: f32 = 64.0;

/// Makes the dialog this wide, or as wide as the window allows. Returns the width.
pub fn set_width(ui: &mut Ui, wanted: f32) -> f32 {
    let width = wanted
        .min(ui.ctx().content_rect().width() - SIDE_MARGINS)
        .max(60.0);
    ui.set_width(width);
    width
}

/// Makes the dialog just wide enough for a grid of tiles. Returns how many columns it has.
pub fn set_width_for_tiles(ui: &mut Ui, tile_width: f32, max_columns: usize) -> usize {
    /// The room for the scroll bar.
    const EXTRA_WIDTH: f32 = 8.0;
    let pitch = tile_width + ui.spacing().item_spacing.x;
    let room = ui.ctx().content_rect().width() - SIDE_MARGINS - EXTRA_WIDTH;
    let columns = ((room / pitch) as usize).clamp(1, max_columns);
    ui.set_width(columns as f32 * pitch + EXTRA_WIDTH);
    columns
}

/// Returns a scrolling area that is at most `max_height` high. `other_height` is the height that the
/// rest of the dialog needs in the window.
pub fn scrolling_area(ui: &Ui, other_height: f32, max_height: f32) -> ScrollArea {
    let height = (ui.ctx().content_rect().height() - other_height).clamp(40.0, max_height);
    let area = ScrollArea::vertical().auto_shrink([false, true]);
    area.min_scrolled_height(height).max_height(height)
}

pub fn heading(ui: &mut Ui, text: &str) {
    fonts::add(ui.ctx(), text);
    ui.label(theme::bold(ui, text, theme::TITLE_TEXT));
    ui.add_space(GAP / 2.0);
}

/// Shows a button that cancels the dialog.
pub fn cancel_button(ui: &mut Ui, label: &str) -> egui::Response {
    let response = ui.button(label);
    if response.clicked() {
        ui.close();
    }
    response
}

/// Closes the dialog, and gives the command that is its answer.
pub fn answer(out: &mut Output, command: impl Into<Command>) {
    out.send(InterfaceCommand::CloseDialog);
    out.send(command);
}

/// What the user has done in a search field during this frame.
pub struct SearchInput {
    has_typed: bool,
    /// How many places the arrow keys have moved the selection.
    movement: isize,
    pub has_pressed_enter: bool,
}

/// Shows the field for a file's name, which takes the keyboard when its dialog opens.
pub fn file_name_field(
    ui: &mut Ui,
    state: &State,
    out: &mut Output,
    typed: &mut String,
) -> egui::Response {
    let name = "The file's name";
    let field = ui.add(widgets::text_field(typed, name, "A name, or any path"));
    let field = widgets::named(field, name);
    widgets::focus_if_requested(ui, state, out, FocusTarget::DialogField, &field);
    field
}

/// Shows a search field that keeps the keyboard. The arrow keys move through the results, which are
/// in a grid of this many columns.
pub fn search_field(
    ui: &mut Ui,
    state: &State,
    out: &mut Output,
    search: &mut Search,
    name: &str,
    columns: usize,
) -> SearchInput {
    let presses =
        |key| ui.input_mut(|input| input.count_and_consume_key(Modifiers::NONE, key)) as isize;
    let mut movement = (presses(Key::ArrowDown) - presses(Key::ArrowUp)) * columns as isize;
    if columns > 1 {
        movement += presses(Key::ArrowRight) - presses(Key::ArrowLeft);
    }
    // Once Tab has moved the keyboard on to a button, Enter is for that button.
    let id = egui::Id::new(name);
    let has_pressed_enter = ui.memory(|memory| memory.has_focus(id)) && presses(Key::Enter) > 0;

    let field = widgets::text_field(&mut search.query, name, name)
        .id(id)
        .font(FontId::proportional(READING_TEXT))
        .margin(egui::Vec2::splat(GAP));
    let field = widgets::named(ui.add(field), name);
    widgets::focus_if_requested(ui, state, out, FocusTarget::DialogField, &field);
    if ui.memory(|memory| memory.focused().is_none()) {
        field.request_focus();
    }
    SearchInput {
        has_typed: field.changed(),
        movement,
        has_pressed_enter,
    }
}

impl SearchInput {
    /// Moves the selection among `count` results. At first, the result at index `start` is selected.
    /// Returns the selected index, and whether the list should scroll to it.
    pub fn select(&self, search: &mut Search, count: usize, start: usize) -> (usize, bool) {
        let has_moved = self.has_typed || self.movement != 0 || search.selected.is_none();
        let before = if self.has_typed {
            0
        } else {
            search.selected.unwrap_or(start)
        };
        let index = before
            .saturating_add_signed(self.movement)
            .min(count.saturating_sub(1));
        search.selected = Some(index);
        (index, has_moved)
    }
}
