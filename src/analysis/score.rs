//! Scoring a pane against its reference.

use super::{flip, metrics};
use crate::content::canvas::picture::{self, Picture};
use crate::figure::schema::{Filter, Key, View, scales};
use crate::figure::{Pane, Rect};
use crate::render::{Cache, PanePlan, Renderer};
use anyhow::Result;
use std::sync::Arc;

/// Of a pane's whole view, so that the panes of a split are judged on the same pixels.
#[derive(Clone, Copy, Debug)]
pub struct Score {
    pub psnr_db: f64,
    pub flip: f64,
    pub milliseconds: f64,
}

/// A pane's reference, and its own picture.
pub type Pair = [Arc<Picture>; 2];

impl Score {
    pub fn in_words(&self) -> String {
        let Self { psnr_db, flip, milliseconds } = *self;
        let error = if psnr_db < metrics::IDENTICAL_DB {
            format!("{psnr_db:.1} dB · FLIP {flip:.3}")
        } else {
            "No error".into()
        };
        let decimals = usize::from(milliseconds < 100.0) + usize::from(milliseconds < 1.0);
        format!("{error} · {milliseconds:.decimals$} ms")
    }
}

/// A renderer that remembers the references that it has drawn.
pub struct Analyzer {
    pub renderer: Renderer,
    references: Cache<(Pane, [u32; 2], f64), Arc<Picture>>,
}

impl Analyzer {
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

    /// The pane's finished picture against the reference, with the heat map if it shows one.
    pub fn compare(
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
