//! The command palette, which finds any command, setting, value or step by a few typed words.

use super::parts;
use crate::app::commands::search::{self, Found, Query};
use crate::app::commands::table;
use crate::app::panels::output::Output;
use crate::app::panels::theme::{self, GAP};
use crate::app::panels::widgets;
use crate::app::state::State;
use crate::app::state::dialog::Search;
use egui::{Response, Sense, Ui, vec2};

const ROW_HEIGHT: f32 = 30.0;
const MAX_RESULTS: usize = 100;

pub fn show(ui: &mut Ui, state: &State, out: &mut Output, search: &mut Search) {
    parts::set_width(ui, 600.0);
    let name = "Search for a command, a setting, a value or a step";
    let input = parts::search_field(ui, state, out, search, name, 1);
    let mut results = search::typed_numbers(&search.query);
    results.extend(Query::new(&search.query).everything(state));
    results.truncate(MAX_RESULTS);
    let (selected, must_scroll) = input.select(search, results.len(), 0);

    if results.is_empty() {
        ui.weak("Nothing has those words.");
    }
    parts::scrolling_area(ui, 170.0, 14.0 * ROW_HEIGHT).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        for (index, found) in results.into_iter().enumerate() {
            let is_selected = index == selected;
            let row = row(ui, state, &found, is_selected);
            if is_selected && must_scroll {
                row.scroll_to_me(None);
            }
            if row.clicked() || is_selected && input.has_pressed_enter {
                parts::answer(out, found.command);
            }
        }
    });
}

/// Shows a result's name, and at the right its shortcut or its category.
fn row(ui: &mut Ui, state: &State, found: &Found, is_selected: bool) -> Response {
    let size = vec2(ui.available_width(), ROW_HEIGHT);
    let row = widgets::item(ui, size, Sense::CLICK, &found.name, is_selected);
    if !ui.is_rect_visible(row.rect) {
        return row;
    }
    let colors = theme::colors(ui);
    let entry = table::find(&found.command);
    let remark = entry.map_or(found.category.clone(), |entry| {
        widgets::first_shortcut(ui, entry)
    });
    let inner = row.rect.shrink2(vec2(GAP, 0.0));
    let max_width = 0.45 * inner.width();
    let remark = widgets::shortened_text(
        ui,
        &remark,
        theme::SMALL_TEXT,
        colors.weak_text,
        max_width,
        1,
    );
    let remark_corner = inner.right_center() - vec2(remark.size().x, remark.size().y / 2.0);
    ui.painter().galley(remark_corner, remark, colors.weak_text);

    let is_enabled = entry.is_none_or(|entry| entry.is_enabled(state));
    let color = if is_enabled {
        colors.strong_text
    } else {
        colors.weak_text
    };
    widgets::paint_text_in(
        ui,
        inner.with_max_x(remark_corner.x - GAP),
        &found.name,
        color,
        1,
    );
    row
}
