//! Draws the two pictures of a before-and-after slider for the web page.
//!
//! A figure often compares two techniques on the same view. The web page then lays the whole views
//! of the two panes on top of each other, and the reader drags a divider across them. A [`Slide`]
//! is a figure that is ready to be drawn, with its labels and scores.

use crate::content::canvas::picture::Picture;
use crate::explain::{Slide, overlay};
use crate::figure::schema::Settings;
use crate::figure::{Figure, Rect};
use crate::render::Renderer;
use anyhow::Result;

/// The picture on one side of the divider.
pub struct Side {
    /// A figure with only this side's pane, to store in the picture's PNG.
    pub figure: Figure,
    pub picture: Picture,
}

/// Returns whether the figure has exactly two panes that look at one scene from one place, and
/// nothing that a slider would lose.
pub fn suits(figure: &Figure, slide: &Slide) -> bool {
    let [(left_placement, left), (_, right)] = &slide.frame.panes[..] else {
        return false;
    };
    // A slider's pictures have no overlays, so a loupe, an inspector, a mark or a legend would be
    // lost.
    have_same_viewpoint(left.settings(), right.settings())
        && !left_placement.view.is_empty()
        && !overlay::is_annotated(figure, slide)
}

fn have_same_viewpoint(left: &Settings, right: &Settings) -> bool {
    !left.view.is_diagram()
        && !right.view.is_diagram()
        && left.scene == right.scene
        && left.mesh == right.mesh
        && left.eye == right.eye
        && left.target == right.target
}

/// Draws the whole view of each pane. `slide` keeps the pixels, so drawing the slide's own picture
/// afterwards does not render the panes again.
pub fn draw_sides(
    renderer: &mut Renderer,
    figure: &Figure,
    slide: &mut Slide,
) -> Result<Vec<Side>> {
    // Both pictures take the first pane's size, because the second column may be one pixel wider.
    let (first_placement, _) = &slide.frame.panes[0];
    let region = Rect::from_size(first_placement.view.size());

    let mut sides = Vec::new();
    for (index, pane) in figure.with_sweeps_applied().panes.into_iter().enumerate() {
        sides.push(Side {
            figure: Figure {
                panes: vec![pane],
                time: figure.time,
                enlarge: figure.enlarge,
                size: Some(region.size().map(|side| side / figure.enlarge)),
                labels: false,
                ..Figure::default()
            },
            picture: slide.view_region(renderer, index, region)?,
        });
    }
    Ok(sides)
}
