//! What lies over the panes.

mod footprint_chart;
mod inspector;
mod labels;
mod legend;
mod loupe;
mod side_cards;
mod style;

use super::Slide;
use crate::content::canvas::picture::{self, Sprite};
use crate::figure::Figure;
use crate::render::Renderer;
use anyhow::Result;
use style::scale_of;

/// The heat maps and the diagrams, which lie under all else.
pub fn cpu_views(slide: &Slide) -> Result<Vec<Sprite>> {
    let mut sprites = Vec::new();
    for ((placement, _), cpu_view) in slide.frame.panes.iter().zip(&slide.cpu_views) {
        if let Some((view, pixel_size)) = cpu_view.as_ref().filter(|_| !placement.shown.is_empty()) {
            let picture = picture::enlarged(view, *pixel_size, placement.shown.within(placement.view))?;
            sprites.push(Sprite { corner: placement.shown.corner().into(), picture });
        }
    }
    Ok(sprites)
}

/// Whether more than labels lies over the panes.
pub fn is_annotated(figure: &Figure, slide: &Slide) -> bool {
    let has_legend = figure.labels && slide.frame.panes.iter().any(|(_, pane)| legend::is_due(pane));
    has_legend || figure.loupe.is_some() || figure.inspect.is_some()
}

/// From the bottom up. `figure` may differ from the slide's in its loupe and its inspector.
pub fn sprites(renderer: &mut Renderer, figure: &Figure, slide: &Slide) -> Result<Vec<Sprite>> {
    let (frame, mut sprites) = (&slide.frame, Vec::new());
    let mut legends = Vec::new();
    for (placement, pane) in frame.panes.iter().filter(|_| figure.labels) {
        legends.extend(legend::sprite(renderer, pane, placement.shown, scale_of(frame.size))?);
    }
    if let Some(at) = figure.loupe {
        sprites.extend(loupe::sprites(renderer, slide, at, figure.loupe_zoom, &legends)?);
    }
    if figure.labels {
        sprites.extend(labels::sprites(slide).into_iter().chain(legends));
    }
    if let Some(spot) = figure.inspect.filter(|spot| spot.pane < frame.panes.len()) {
        sprites.extend(inspector::sprites(renderer, slide, spot)?);
    }
    Ok(sprites)
}
