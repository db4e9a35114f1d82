//! The area below the slide, in which the user edits a step of their own. The slide above it is the
//! preview, and follows every key press.

mod controls;
mod fields;
mod tools;

use super::output::Output;
use super::{theme, widgets};
use crate::app::state::State;
use crate::app::state::regions::Regions;
use egui::{Label, RichText, Ui, UiBuilder};

pub fn show(ui: &mut Ui, state: &State, regions: &Regions, out: &mut Output) {
    if regions.editor_height == 0.0 {
        return;
    }
    let padding = f32::from(theme::PANEL_PADDING);
    let area = ui.available_rect_before_wrap().shrink(padding);
    let slide = super::picture::to_points(regions.slide, ui.pixels_per_point());

    // Each step has its own fields, so that undo in one cannot bring back another step's text.
    let id = egui::Id::new(("step text", state.document.course().position()));
    let mut ui = ui.new_child(
        UiBuilder::new()
            .id(id)
            .max_rect(area.with_min_y(slide.bottom() + padding)),
    );
    widgets::with_stable_ids(&mut ui, "tools", |ui| {
        ui.horizontal_wrapped(|ui| tools::templates_and_marks(ui, state, out));
    });
    widgets::with_stable_ids(&mut ui, "builds", |ui| {
        ui.horizontal_wrapped(|ui| tools::builds(ui, state, out));
    });
    widgets::with_stable_ids(&mut ui, "warning", |ui| {
        if let Some(warning) = regions.page.as_ref().and_then(|page| page.warnings.first()) {
            let text = RichText::new(format!("Warning: {warning}")).color(theme::colors(ui).error);
            ui.add(Label::new(text).truncate());
        }
    });
    fields::show(&mut ui, state, out);
}
