//! A figure's plan together with all that must be worked out before it can be shown.

use super::{diagram, flip, metrics};
use crate::content::picture::{self, Picture};
use crate::figure::schema::{Filter, Key, View, scales};
use crate::figure::{Figure, Pane, Rect};
use crate::render::{Cache, PanePlan, Plan, Renderer};
use anyhow::Result;
use std::sync::Arc;

/// Of a pane's whole view, so that the panes of a split are judged on the same pixels.
#[derive(Clone, Copy, Debug)]
pub struct Score {
    pub psnr_db: f64,
    pub flip: f64,
    pub milliseconds: f64,
}

type Pair = [Arc<Picture>; 2];

pub struct Study {
    pub plan: Plan,
    /// For each pane, when the figure is measured.
    pub scores: Vec<Option<Score>>,
    /// For each pane that is a heat map or a diagram: its whole view, and that view's pixel size.
    pub(super) made_views: Vec<Option<(Picture, u32)>>,
    /// For each pane that is measured: its reference, and its own picture.
    pub(super) compared: Vec<Option<Pair>>,
}

/// A renderer that remembers the references that it has drawn.
pub struct Analyst {
    pub renderer: Renderer,
    references: Cache<(Pane, [u32; 2], f64), Arc<Picture>>,
}

impl Analyst {
    pub fn new(renderer: Renderer) -> Self {
        Self { renderer, references: Cache::weighed(64 << 20, |picture| picture.data().len()) }
    }

    /// Forgets all that came from files. If `task` then fails, the old contents serve again.
    pub fn afresh<T>(&mut self, task: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let old = std::mem::take(&mut self.renderer.loaded);
        self.references.clear();
        task(self).inspect_err(|_| self.renderer.loaded = old)
    }

    pub fn forget_references(&mut self) {
        self.references.clear();
    }

    pub fn study(&mut self, figure: &Figure, size: [u32; 2]) -> Result<Study> {
        let (figure, mut plan) = (&figure.swept(), self.renderer.plan(figure, size)?);
        plan.enlarge(figure.enlarge)?;
        let (mut scores, mut made_views, mut compared) = (Vec::new(), Vec::new(), Vec::new());
        for ((pane, (placement, planned)), label) in
            figure.panes.iter().zip(&plan.panes).zip(&mut plan.labels)
        {
            let view = planned.settings.view;
            let (mut score, mut made, mut pair) = (None, None, None);
            if figure.measure || view.is_heat_map() && !planned.is_drawn() {
                let (measured, heat, pictures) = self.compare(pane, planned, figure.time)?;
                (score, pair) = figure.measure.then_some((measured, pictures)).unzip();
                made = heat.map(|heat| (heat, planned.pixel_size()));
            }
            if let Some(Score { psnr_db, flip, milliseconds }) = score {
                let psnr = if psnr_db < metrics::IDENTICAL_DB {
                    format!("{psnr_db:.1} dB · FLIP {flip:.3}")
                } else {
                    "No error".into()
                };
                label.score = format!(
                    "{psnr} · {milliseconds:.*} ms",
                    usize::from(milliseconds < 100.0) + usize::from(milliseconds < 1.0)
                );
            }
            if view.is_diagram() && !planned.is_drawn() && !placement.view.is_empty() {
                let diagram =
                    diagram::draw(&mut self.renderer, planned, placement.view.size(), figure.labels)?;
                (made, label.facts) = (Some((diagram.picture, 1)), diagram.facts);
            }
            scores.push(score);
            made_views.push(made);
            compared.push(pair);
        }
        Ok(Study { plan, scores, made_views, compared })
    }

    /// The pane's finished picture against the reference, with the heat map if it shows one.
    fn compare(
        &mut self,
        pane: &Pane,
        planned: &PanePlan,
        time: f64,
    ) -> Result<(Score, Option<Picture>, Pair)> {
        let whole = Rect::of_size(planned.size);
        let mut finished = pane.clone();
        finished.set(Key::View, View::Final);
        let finished_plan = self.renderer.plan_pane(&finished, planned.size, time)?;
        let (drawn, mut milliseconds) = self.renderer.draw_view(&finished_plan, whole)?;
        // A short time is mostly the first touch of new memory, so take it again.
        if milliseconds < 50.0 {
            milliseconds = milliseconds.min(self.renderer.draw_view(&finished_plan, whole)?.1);
        }

        let key = (pane.as_reference(), planned.size, time);
        let reference = self.references.get_or_make(&key, || {
            if planned.settings.filter == Filter::Reference && planned.compressed.is_empty() {
                return Ok(drawn.clone().into());
            }
            let plan = self.renderer.plan_pane(&key.0, planned.size, time)?;
            Ok(self.renderer.draw_view(&plan, whole)?.0.into())
        })?;
        let visibility = flip::error_map(&reference, &drawn);
        let flip = visibility.iter().copied().map(f64::from).sum::<f64>() / visibility.len() as f64;
        let heat = match planned.settings.view {
            View::Flip => Some(visibility),
            View::Error => Some(
                metrics::differences(&reference, &drawn)
                    .map(|codes| codes / scales::TOP_ERROR_CODES)
                    .collect(),
            ),
            _ => None,
        };
        let colored = |heat: Vec<f32>| {
            picture::from_fn(planned.size, |x, y| {
                scales::color(scales::HEAT, heat[(y * whole.width + x) as usize])
            })
        };
        Ok((
            Score { psnr_db: metrics::psnr(&reference, &drawn), flip, milliseconds },
            heat.map(colored).transpose()?,
            [reference, drawn.into()],
        ))
    }
}
