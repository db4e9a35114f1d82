//! What lies over the panes.

mod footprint_chart;
mod inspector;
mod labels;
mod legend;
mod loupe;
mod side_cards;

use super::Study;
use crate::content::picture::{self, Sprite};
use crate::content::vector;
use crate::figure::{Figure, Rect};
use crate::render::Renderer;
use anyhow::Result;
use glam::{UVec2, Vec2};

/// How large things are in a picture of this size, where 1920x1080 is 1.
pub fn scale_of(size: [u32; 2]) -> f32 {
    (size[0] as f32 / 1920.0 * size[1] as f32 / 1080.0).sqrt().min(size[1] as f32 / 540.0)
}

/// The heat maps and the diagrams, which lie under all else.
pub fn made_views(study: &Study) -> Result<Vec<Sprite>> {
    let mut sprites = Vec::new();
    for ((placement, _), made) in study.plan.panes.iter().zip(&study.made_views) {
        if let Some((view, pixel_size)) = made.as_ref().filter(|_| !placement.shown.is_empty()) {
            let picture = picture::enlarged(view, *pixel_size, placement.shown.within(placement.view))?;
            sprites.push(Sprite { corner: placement.shown.corner().into(), picture });
        }
    }
    Ok(sprites)
}

/// Whether more than labels lies over the panes.
pub fn is_annotated(figure: &Figure, study: &Study) -> bool {
    let has_legend = figure.labels && study.plan.panes.iter().any(|(_, pane)| legend::is_due(&pane.settings));
    has_legend || figure.loupe.is_some() || figure.inspect.is_some()
}

/// From the bottom up. `figure` may differ from the one studied in its loupe and its inspector.
pub fn sprites(renderer: &mut Renderer, figure: &Figure, study: &Study) -> Result<Vec<Sprite>> {
    let (plan, mut sprites) = (&study.plan, Vec::new());
    let mut legends = Vec::new();
    for (placement, pane) in plan.panes.iter().filter(|_| figure.labels) {
        legends.extend(legend::sprite(renderer, pane, placement.shown, scale_of(plan.size))?);
    }
    if let Some(at) = figure.loupe {
        sprites.extend(loupe::sprites(renderer, study, at, figure.loupe_zoom, &legends)?);
    }
    if figure.labels {
        sprites.extend(labels::sprites(plan).into_iter().chain(legends));
    }
    if let Some(spot) = figure.inspect.filter(|spot| spot.pane < plan.panes.len()) {
        sprites.extend(inspector::sprites(renderer, figure, plan, spot)?);
    }
    Ok(sprites)
}

/// A line round `rect`, cut off at the edges of `within`.
fn frame(rect: Rect, within: Rect, width: f32, color: [u8; 4]) -> Option<Sprite> {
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
