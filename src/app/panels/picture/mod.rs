//! What egui draws over and around the picture, and what the mouse does on it. The picture itself
//! is drawn underneath by `painter.rs`.

pub mod aids;
mod gestures;
mod marks;

use super::output::Output;
use super::theme::{self, ON_PICTURE_COVER, PICTURE_COVER};
use super::thumbnails;
use crate::app::state::State;
use crate::app::state::tools::Tool;
use crate::figure;
use egui::{Color32, FontId, Rect, Stroke, StrokeKind, Ui, pos2};

/// Converts a rectangle from pixels to egui's points.
pub fn to_points(rect: figure::Rect, pixels_per_point: f32) -> Rect {
    let top_left = pos2(rect.x as f32, rect.y as f32);
    let bottom_right = pos2(rect.right() as f32, rect.bottom() as f32);
    Rect::from_min_max(top_left, bottom_right) / pixels_per_point
}

pub fn show(ui: &mut Ui, state: &State, picture: Rect, out: &mut Output) {
    if state.jobs.picture.panes.is_empty() {
        show_placeholder(ui, state, picture);
    }
    if let Some(reason) = &state.jobs.picture.failure {
        cover(ui, picture, 1.0, reason);
    }
    gestures::interact(ui, state, picture, out);
    aids::show(ui, state, picture);
}

/// Fills the space between the panels, except for the slide's own rectangle, which gets a border.
pub fn fill_surroundings(ui: &Ui, slide: Rect) {
    let area = ui.available_rect_before_wrap();
    let beside = Rect::from_x_y_ranges(area.x_range(), slide.y_range());
    for part in [
        area.with_max_y(slide.top()),
        area.with_min_y(slide.bottom()),
        beside.with_max_x(slide.left()),
        beside.with_min_x(slide.right()),
    ] {
        // A plain mesh has no soft edges, which would darken the picture's outermost pixels.
        let mut mesh = egui::Mesh::default();
        mesh.add_colored_rect(part, theme::colors(ui).canvas);
        ui.painter().add(mesh);
    }
    let border = ui.visuals().widgets.noninteractive.bg_stroke;
    ui.painter()
        .rect_stroke(slide.expand(1.0), 0.0, border, StrokeKind::Outside);
}

/// Draws a frame around the pane that the keys and the settings change, if there are several.
pub fn frame_active_pane(ui: &Ui, state: &State, picture: Rect) {
    let figure = state.document.figure();
    // The frame would cross the inspector's text.
    if figure.panes.len() > 1 && !state.uses_tool(Tool::Inspector) {
        let pane = figure.placements(state.picture_size())[state.document.active_index()].shown;
        let pane = to_points(pane, ui.pixels_per_point()).translate(picture.min.to_vec2());
        let line = Stroke::new(3.0, theme::colors(ui).primary_button);
        ui.painter()
            .rect_stroke(pane, 0.0, line, StrokeKind::Inside);
    }
}

/// Covers `rect` and writes `text` in its middle. `opacity` is from 0 to 1.
pub fn cover(ui: &Ui, rect: Rect, opacity: f32, text: &str) {
    let font = FontId::proportional((rect.height() / 24.0).round().clamp(11.0, 40.0));
    let painter = ui.painter().with_clip_rect(rect);
    let text = painter.layout(text.into(), font, ON_PICTURE_COVER, 0.86 * rect.width());
    painter.rect_filled(rect, 0.0, PICTURE_COVER.gamma_multiply(opacity));
    painter.galley(rect.center() - text.size() / 2.0, text, ON_PICTURE_COVER);
}

/// Shows the step's bundled thumbnail, dimmed, until the first picture comes.
fn show_placeholder(ui: &Ui, state: &State, picture: Rect) {
    let step = state.document.course().current();
    let unchanged_step = step.filter(|step| step.kept == state.document.whole_figure());
    let preset = unchanged_step.and_then(|step| step.preset);
    let texture = preset.and_then(|name| thumbnails::bundled_texture(ui, name, picture.size()));
    if let Some(texture) = texture {
        thumbnails::paint_texture(ui, &texture, picture, Color32::from_gray(150));
    }
}
