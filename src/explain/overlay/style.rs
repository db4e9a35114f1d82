//! What the overlays share: their scale, and the line that marks a rectangle.

use crate::content::canvas::picture::{self, Sprite};
use crate::content::canvas::vector;
use crate::figure::Rect;
use glam::{UVec2, Vec2};

/// How large things are in a picture of this size, where 1920x1080 is 1.
pub fn scale_of(size: [u32; 2]) -> f32 {
    (size[0] as f32 / 1920.0 * size[1] as f32 / 1080.0).sqrt().min(size[1] as f32 / 540.0)
}

/// A line round `rect`, cut off at the edges of `within`.
pub fn frame(rect: Rect, within: Rect, width: f32, color: [u8; 4]) -> Option<Sprite> {
    let reach = (2.0 * width).ceil() as u32;
    let outer = Rect::between(
        rect.corner().saturating_sub(UVec2::splat(reach)).into(),
        [rect.right() + reach, rect.bottom() + reach],
    )
    .intersect(within);
    let mut picture = picture::blank(outer.size()).ok()?;
    let corner = rect.corner().as_vec2() - outer.corner().as_vec2() - width;
    vector::cased_stroke(
        &mut picture,
        vector::rectangle(corner, UVec2::from(rect.size()).as_vec2() + Vec2::splat(2.0 * width)),
        width,
        color,
    );
    Some(Sprite { corner: outer.corner().into(), picture })
}
