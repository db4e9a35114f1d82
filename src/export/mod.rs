//! Pictures and figures as files.

pub mod animation;
pub mod atomic;
pub mod autosave;
pub mod capture;
pub mod deck;
pub mod saving;
pub mod svg;

use crate::analysis::Analyzer;
use crate::content::canvas::picture::Picture;
use crate::explain::{Slide, overlay};
use crate::figure::Figure;
use crate::render::Effort;
use anyhow::Result;

/// A finished picture with its labels on it.
pub struct Still {
    pub picture: Picture,
    pub slide: Slide,
    /// For each pane.
    pub efforts: Vec<Effort>,
}

/// What `render` writes, and what the window captures.
pub fn still(analyzer: &mut Analyzer, figure: &Figure, size: [u32; 2]) -> Result<Still> {
    Still::bare(analyzer, figure, size)?.overlaid(analyzer, figure)
}

impl Still {
    /// With nothing over it yet.
    fn bare(analyzer: &mut Analyzer, figure: &Figure, size: [u32; 2]) -> Result<Self> {
        let slide = Slide::new(analyzer, figure, size)?;
        let (mut picture, efforts) = analyzer.renderer.draw_to_cpu(&slide.frame)?;
        overlay::cpu_views(&slide)?.iter().for_each(|sprite| sprite.draw_onto(&mut picture));
        Ok(Self { picture, slide, efforts })
    }

    fn overlaid(mut self, analyzer: &mut Analyzer, figure: &Figure) -> Result<Self> {
        for layer in overlay::layers(&mut analyzer.renderer, figure, &self.slide)? {
            layer.sprite()?.draw_onto(&mut self.picture);
        }
        Ok(self)
    }
}
