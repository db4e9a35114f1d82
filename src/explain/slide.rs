//! A figure with all that must be worked out before it can be shown.

use super::diagram;
use crate::analysis::{Analyzer, Pair, Score};
use crate::content::canvas::picture::Picture;
use crate::figure::Figure;
use crate::render::Plan;
use anyhow::Result;

pub struct Slide {
    pub plan: Plan,
    /// For each pane, when the figure is measured.
    pub scores: Vec<Option<Score>>,
    /// For each pane that is a heat map or a diagram: its whole view, and that view's pixel size.
    pub(super) cpu_views: Vec<Option<(Picture, u32)>>,
    /// For each pane that is measured.
    pub compared: Vec<Option<Pair>>,
}

impl Slide {
    pub fn new(analyzer: &mut Analyzer, figure: &Figure, size: [u32; 2]) -> Result<Self> {
        let (figure, mut plan) = (&figure.swept(), analyzer.renderer.plan(figure, size)?);
        plan.enlarge(figure.enlarge)?;
        let (mut scores, mut cpu_views, mut compared) = (Vec::new(), Vec::new(), Vec::new());
        for ((pane, (placement, planned)), label) in
            figure.panes.iter().zip(&plan.panes).zip(&mut plan.labels)
        {
            let view = planned.settings.view;
            let (mut score, mut cpu_view, mut pair) = (None, None, None);
            if figure.measure || view.is_heat_map() && !planned.is_drawn() {
                let (measured, heat, pictures) = analyzer.compare(pane, planned, figure.time)?;
                (score, pair) = figure.measure.then_some((measured, pictures)).unzip();
                cpu_view = heat.map(|heat| (heat, planned.pixel_size()));
            }
            label.score = score.map(|score| score.in_words()).unwrap_or_default();
            if view.is_diagram() && !planned.is_drawn() && !placement.view.is_empty() {
                let diagram =
                    diagram::draw(&mut analyzer.renderer, planned, placement.view.size(), figure.labels)?;
                (cpu_view, label.facts) = (Some((diagram.picture, 1)), diagram.facts);
            }
            scores.push(score);
            cpu_views.push(cpu_view);
            compared.push(pair);
        }
        Ok(Self { plan, scores, cpu_views, compared })
    }
}
