//! Pictures and figures as files.

pub mod atomic;
pub mod capture;
pub mod open;

use crate::content::picture::Picture;
use crate::figure::Figure;
use crate::figure::label::Label;
use crate::render::{Renderer, overlay};
use anyhow::Result;

/// A finished picture with its labels on it.
pub struct Still {
    pub picture: Picture,
    pub labels: Vec<Label>,
    /// For each pane.
    pub milliseconds: Vec<f64>,
}

/// What `render` writes, and what the window captures.
pub fn still(renderer: &mut Renderer, figure: &Figure, size: [u32; 2]) -> Result<Still> {
    let plan = renderer.plan(figure, size)?;
    let (mut picture, milliseconds) = renderer.draw_to_cpu(&plan)?;
    for sprite in overlay::sprites(figure, size, &plan.labels) {
        sprite.draw_onto(&mut picture);
    }
    Ok(Still { picture, labels: plan.labels, milliseconds })
}
