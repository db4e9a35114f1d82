//! Draws the lecturer's aids: the blank screen, the large pointer and the pen's lines. Their state
//! is in `state/presentation.rs`.

use crate::app::panels::theme::PEN;
use crate::app::state::State;
use crate::app::state::presentation::Aid;
use egui::{Color32, CursorIcon, LayerId, Order, Painter, Pos2, Rect, Shape, Stroke, Ui};
use glam::Vec2;

pub fn show(ui: &Ui, state: &State, picture: Rect) {
    let presentation = &state.presentation;
    let painter = ui.painter().with_clip_rect(picture);
    // Every size here is a multiple of the pen's width.
    let pen_width = picture.height() / 160.0;
    let on_picture = |position: &Vec2| picture.lerp_inside([position.x, position.y]);

    // Each line is drawn over a wider black one, so that it shows on any picture.
    for stroke in [
        Stroke::new(1.8 * pen_width, Color32::BLACK),
        Stroke::new(pen_width, PEN),
    ] {
        for line in presentation.strokes(state.document.opening_count()) {
            let mut points: Vec<_> = line.iter().map(on_picture).collect();
            points.dedup_by(|a, b| a.distance(*b) < pen_width);
            paint_rounded_line(&painter, &points, stroke);
        }
    }

    let (Some(aid), Some(position)) = (presentation.aid, &presentation.pointer) else {
        return;
    };
    if ui.rect_contains_pointer(picture) {
        ui.ctx().set_cursor_icon(CursorIcon::None);
    }
    let tip = on_picture(position);
    let border = Stroke::new(0.6 * pen_width, Color32::BLACK);
    match aid {
        Aid::Pen => painter.circle(tip, 1.2 * pen_width, PEN, border),
        Aid::Pointer => {
            let offsets = [[0.0, 0.0], [12.0, 10.5], [1.5, 16.0]];
            let corners = offsets.map(|offset| tip + pen_width * egui::Vec2::from(offset));
            painter.add(Shape::convex_polygon(corners.into(), PEN, border))
        }
    };
}

fn paint_rounded_line(painter: &Painter, points: &[Pos2], stroke: Stroke) {
    for point in points {
        painter.circle_filled(*point, stroke.width / 2.0, stroke.color);
    }
    for ends in points.array_windows() {
        painter.line_segment(*ends, stroke);
    }
}

pub fn cover_if_blank(ui: &Ui, state: &State) {
    if state.presentation.is_blank {
        let painter = ui
            .ctx()
            .layer_painter(LayerId::new(Order::Debug, "blank".into()));
        painter.rect_filled(ui.ctx().content_rect().expand(2.0), 0.0, Color32::BLACK);
        ui.ctx().set_cursor_icon(CursorIcon::None);
    }
}
