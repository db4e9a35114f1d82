//! A figure with all that must be worked out before it can be shown.

use super::label::{self, Label};
use super::{diagram, facts};
use crate::analysis::probe::Probe;
use crate::analysis::{Analyzer, Pair, Score};
use crate::content::canvas::picture::Picture;
use crate::figure::{Figure, Spot};
use crate::render::{Frame, Renderer};
use anyhow::Result;

pub struct Slide {
    pub frame: Frame,
    pub labels: Vec<Label>,
    /// For each pane, when the figure is measured.
    pub scores: Vec<Option<Score>>,
    /// For each pane that is a heat map or a diagram: its whole view, and that view's pixel size.
    pub(super) cpu_views: Vec<Option<(Picture, u32)>>,
    /// For each pane that is measured.
    pub compared: Vec<Option<Pair>>,
}

impl Slide {
    pub fn new(analyzer: &mut Analyzer, figure: &Figure, size: [u32; 2]) -> Result<Self> {
        let resolved = analyzer.renderer.resolve(figure, size)?;
        let mut frame = analyzer.renderer.prepare(&resolved)?;
        frame.enlarge(figure.enlarge)?;
        let mut labels = label::labels(&figure.swept(), &resolved.panes);
        let (mut scores, mut cpu_views, mut compared) = (Vec::new(), Vec::new(), Vec::new());
        for ((placement, pane), label) in frame.panes.iter().zip(&mut labels) {
            pane.notes.iter().for_each(|note| label.note(note));
            label.facts = facts::of(pane, &frame);
            let (mut score, mut cpu_view, mut pair) = (None, None, None);
            if figure.measure || pane.resolved.heat_map.is_some() {
                let (measured, heat, pictures) = analyzer.compare(&pane.resolved)?;
                (score, pair) = figure.measure.then_some((measured, pictures)).unzip();
                cpu_view = heat.map(|heat| (heat, pane.pixel_size));
            }
            label.score = score.map(|score| score.in_words()).unwrap_or_default();
            if let Some(kind) = pane.resolved.diagram.as_ref().filter(|_| !placement.view.is_empty()) {
                let sheet =
                    diagram::draw(&mut analyzer.renderer, kind, pane, placement.view.size(), figure.labels)?;
                (cpu_view, label.facts) = (Some((sheet.picture, 1)), sheet.facts);
            }
            scores.push(score);
            cpu_views.push(cpu_view);
            compared.push(pair);
        }
        Ok(Self { frame, labels, scores, cpu_views, compared })
    }

    pub fn probe(&self, renderer: &mut Renderer, spot: Spot) -> Result<Probe> {
        let (placement, pane) = &self.frame.panes[spot.pane];
        let pixel = spot.pixel(placement.view.size());
        let mut probe = Probe::take(renderer, pane, pixel / pane.pixel_size)?;
        let cpu_view = self.cpu_views[spot.pane].as_ref();
        if let Some(shown) = cpu_view.and_then(|(view, size)| view.pixel(pixel.x / size, pixel.y / size)) {
            probe.color = [shown.red(), shown.green(), shown.blue()];
        }
        Ok(probe)
    }
}
