//! Pictures and figures as files.

pub mod animation;
pub mod atomic;
pub mod capture;
pub mod deck;
pub mod open;
pub mod saving;
pub mod unsaved;

use crate::analysis::{Analyst, Study, overlay};
use crate::content::picture::Picture;
use crate::figure::Figure;
use anyhow::Result;

/// A finished picture with its labels on it.
pub struct Still {
    pub picture: Picture,
    pub study: Study,
    /// For each pane.
    pub milliseconds: Vec<f64>,
}

/// What `render` writes, and what the window captures.
pub fn still(analyst: &mut Analyst, figure: &Figure, size: [u32; 2]) -> Result<Still> {
    Still::bare(analyst, figure, size)?.overlaid(analyst, figure)
}

impl Still {
    /// With nothing over it yet.
    fn bare(analyst: &mut Analyst, figure: &Figure, size: [u32; 2]) -> Result<Self> {
        let study = analyst.study(figure, size)?;
        let (mut picture, milliseconds) = analyst.renderer.draw_to_cpu(&study.plan)?;
        overlay::made_views(&study)?.iter().for_each(|sprite| sprite.draw_onto(&mut picture));
        Ok(Self { picture, study, milliseconds })
    }

    fn overlaid(mut self, analyst: &mut Analyst, figure: &Figure) -> Result<Self> {
        for sprite in overlay::sprites(&mut analyst.renderer, figure, &self.study)? {
            sprite.draw_onto(&mut self.picture);
        }
        Ok(self)
    }
}
