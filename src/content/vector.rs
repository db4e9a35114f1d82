//! Smooth shapes for labels and diagrams. Colours are sRGB with an alpha.

use super::picture::Picture;
use tiny_skia::{FillRule, Paint, Path, PathBuilder, Transform};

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
