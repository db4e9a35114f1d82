//! Smooth shapes for labels and diagrams. Colours are sRGB with an alpha.

use super::picture::Picture;
use glam::Vec2;
use tiny_skia::{FillRule, LineJoin, Paint, Path, PathBuilder, Stroke, Transform};

pub const DARK: [u8; 4] = [12, 14, 20, 255];
pub const WHITE: [u8; 4] = [255; 4];
pub const AMBER: [u8; 4] = [255, 190, 50, 255];
pub const PINK: [u8; 4] = [255, 130, 190, 255];
pub const CYAN: [u8; 4] = [70, 200, 255, 255];

fn paint([r, g, b, a]: [u8; 4]) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color_rgba8(r, g, b, a);
    paint
}

pub fn fill(picture: &mut Picture, path: Option<Path>, color: [u8; 4]) {
    if let Some(path) = path {
        picture.fill_path(&path, &paint(color), FillRule::Winding, Transform::identity(), None);
    }
}

pub fn rounded([x, y, width, height]: [f32; 4], radius: f32) -> Option<Path> {
    let (right, bottom, radius) = (x + width, y + height, radius.min(width.min(height) / 2.0));
    let mut path = PathBuilder::new();
    path.move_to(x + radius, y);
    path.line_to(right - radius, y);
    path.quad_to(right, y, right, y + radius);
    path.line_to(right, bottom - radius);
    path.quad_to(right, bottom, right - radius, bottom);
    path.line_to(x + radius, bottom);
    path.quad_to(x, bottom, x, bottom - radius);
    path.line_to(x, y + radius);
    path.quad_to(x, y, x + radius, y);
    path.close();
    path.finish()
}

/// The dark ground on which light text can be read over any picture.
pub fn plate(picture: &mut Picture, rect: [f32; 4], radius: f32) {
    fill(picture, rounded(rect, radius), [14, 17, 24, 228]);
}

pub fn polyline(points: impl IntoIterator<Item = Vec2>, closed: bool) -> Option<Path> {
    let mut path = PathBuilder::new();
    // Far outside the picture, coordinates overflow the rasterizer's fixed point.
    for Vec2 { x, y } in points.into_iter().map(|point| point.clamp_length_max(30000.0)) {
        if path.is_empty() { path.move_to(x, y) } else { path.line_to(x, y) }
    }
    if closed {
        path.close();
    }
    path.finish()
}

pub fn rectangle(corner: Vec2, size: Vec2) -> Option<Path> {
    polyline([Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y].map(|along| corner + along * size), true)
}

pub fn disc(centre: Vec2, radius: f32) -> Option<Path> {
    PathBuilder::from_circle(centre.x, centre.y, radius)
}

pub fn stroke(picture: &mut Picture, path: Option<Path>, width: f32, color: [u8; 4]) {
    if let Some(path) = path {
        let stroke = Stroke { width, line_join: LineJoin::Round, ..Stroke::default() };
        picture.stroke_path(&path, &paint(color), &stroke, Transform::identity(), None);
    }
}

/// A line with dark sides, which shows on any picture.
pub fn cased_stroke(picture: &mut Picture, path: Option<Path>, width: f32, color: [u8; 4]) {
    stroke(picture, path.clone(), 2.0 * width, DARK);
    stroke(picture, path, width, color);
}

/// A word on a plate.
pub fn tag(picture: &mut Picture, text: &str, corner: Vec2, size: f32) {
    let style = crate::content::canvas::text::Style { size, bold: true, color: [255; 3] };
    plate(picture, [corner.x, corner.y, style.width(text) + 0.6 * size, 1.35 * size], 0.25 * size);
    style.draw(picture, text, [corner.x + 0.3 * size, corner.y + 1.03 * size]);
}

/// Paints over the corners of a rectangle, and leaves the ellipse inside it.
pub fn keep_oval(picture: &mut Picture, corner: Vec2, size: Vec2, ground: [u8; 4]) {
    let mut path = PathBuilder::new();
    if let Some(rect) = tiny_skia::Rect::from_xywh(corner.x, corner.y, size.x, size.y) {
        path.push_oval(rect);
        path.push_rect(rect.outset(2.0, 2.0).unwrap_or(rect));
    }
    let paint = Paint { blend_mode: tiny_skia::BlendMode::Source, ..paint(ground) };
    path.finish()
        .into_iter()
        .for_each(|path| picture.fill_path(&path, &paint, FillRule::EvenOdd, Transform::identity(), None));
}
