//! Dragging the points that diagrams offer.

use crate::app::editor::state::State;
use crate::explain::Handle;
use crate::figure::Spot;
use crate::figure::schema::{Key, Kind, Value};
use crate::figure::syntax::LARGEST_COORDINATE;
use egui::{CursorIcon, Id, Rect, Sense, Ui, vec2};
use glam::Vec2;

pub fn drag(ui: &mut Ui, picture: Rect, state: &mut State) {
    let scale = ui.pixels_per_point();
    let in_pixels = |point: egui::Pos2| Vec2::new(point.x - picture.left(), point.y - picture.top()) * scale;
    for (number, (pane, handle)) in state.handles.clone().into_iter().enumerate() {
        let grip = Rect::from_center_size(
            picture.min + vec2(handle.pixel.x, handle.pixel.y) / scale,
            egui::Vec2::splat(36.0),
        );
        let response =
            ui.interact(grip, Id::new(("handle", number)), Sense::DRAG).on_hover_cursor(CursorIcon::Grab);
        if response.drag_started() {
            state.tools.dragged = Some((pane, handle));
        }
    }
    // The diagram is drawn again as the point moves, so the drag keeps the mapping that it began with.
    let pointer =
        ui.input(|input| input.pointer.latest_pos().map(|point| (point, input.pointer.primary_down())));
    let Some(((pane, handle), (point, is_down))) = state.tools.dragged.zip(pointer) else { return };
    state.tools.dragged.take_if(|_| !is_down);
    if let Some(value) = value_at(&handle, in_pixels(point)).filter(|_| pane < state.figure.panes.len()) {
        let active = std::mem::replace(&mut state.active, pane);
        match value {
            Value::Pair(at) if handle.key == Key::Focus => state.move_focus(at.into()),
            value => state.set(handle.key, value),
        }
        state.active = active;
    }
}

/// After a click in a picture that has a ring, unless that pins a tool.
pub fn focus_on_pointer(state: &mut State) {
    let is_in_picture = |spot: &Spot| {
        state.figure.panes.get(spot.pane).is_some_and(|pane| !pane.settings().view.is_diagram())
    };
    let has_ring = state.handles.iter().any(|(_, handle)| handle.key == Key::Focus);
    if let Some(spot) =
        state.tools.pointer.filter(is_in_picture).filter(|_| has_ring && state.tools.carried.is_none())
    {
        let explaining = state.figure.panes.iter().position(|pane| pane.settings().view.is_mechanism());
        let active = std::mem::replace(&mut state.active, explaining.unwrap_or(spot.pane));
        state.move_focus(spot.at);
        state.active = active;
    }
}

fn value_at(handle: &Handle, pixel: Vec2) -> Option<Value> {
    let homogeneous = handle.value_from_pixel * pixel.extend(1.0);
    let value = Some(homogeneous.truncate() / homogeneous.z)
        .filter(|value| homogeneous.z > 0.0 && value.is_finite())?;
    Some(match handle.key.declaration().kind {
        Kind::Number(least, most) => ((value.x * 10.0).round() / 10.0).clamp(least, most).into(),
        _ => value.clamp_length_max(LARGEST_COORDINATE / 2.0).to_array().into(),
    })
}
