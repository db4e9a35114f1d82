//! Scoring a pane against its reference.

use super::{flip, metrics};
use crate::content::canvas::picture::{self, Picture};
use crate::figure::Rect;
use crate::figure::schema::{Key, View, scales};
use crate::render::{Cache, Renderer};
use crate::resolve::{Resolved, resolve};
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
    pub fn is_exact(&self) -> bool {
        self.psnr_db >= metrics::IDENTICAL_DB
    }

    pub fn in_words(&self) -> String {
        let Self { psnr_db, flip, milliseconds } = *self;
        let error =
            if !self.is_exact() { format!("{psnr_db:.1} dB · FLIP {flip:.3}") } else { "No error".into() };
        let decimals = usize::from(milliseconds < 100.0) + usize::from(milliseconds < 1.0);
        format!("{error} · {milliseconds:.decimals$} ms")
    }
}

/// A renderer that remembers the references that it has drawn.
pub struct Analyzer {
    pub renderer: Renderer,
    /// Each with its milliseconds.
    references: Cache<Resolved, (Arc<Picture>, f64)>,
}

impl Analyzer {
    pub fn new(renderer: Renderer) -> Self {
        Self { renderer, references: Cache::weighed(64 << 20, |(picture, _)| picture.data().len()) }
    }

    /// Forgets all that came from files. If `task` then fails, the old contents serve again.
    pub fn afresh<T>(&mut self, task: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let old = std::mem::take(&mut self.renderer.caches);
        self.references.clear();
        task(self).inspect_err(|_| self.renderer.caches = old)
    }

    pub fn forget_references(&mut self) {
        self.references.clear();
    }

    /// The pane's finished picture against the reference, with the heat map if it shows one.
    pub fn compare(&mut self, resolved: &Resolved) -> Result<(Score, Option<Picture>, Pair)> {
        let (about, whole) = (&resolved.about, Rect::of_size(resolved.size));
        let [finished, truth] = [about.pane.without(Key::View), about.pane.as_reference()]
            .map(|pane| resolve(&pane, &about.target, &about.loaded));
        let mut draw = |pane: &Resolved| {
            let frame = self.renderer.prepare_pane(pane.clone())?;
            let (drawn, mut milliseconds) = self.renderer.draw_view(&frame, whole)?;
            // A short time is mostly the first touch of new memory, so take it again.
            if milliseconds < 50.0 {
                milliseconds = milliseconds.min(self.renderer.draw_view(&frame, whole)?.1);
            }
            anyhow::Ok((Arc::new(drawn), milliseconds))
        };
        let own = (finished != truth).then(|| draw(&finished)).transpose()?;
        let (reference, its_time) = self.references.get_or_make(&truth, || draw(&truth))?;
        let (drawn, milliseconds) = own.unwrap_or((reference.clone(), its_time));
        let visibility = flip::error_map(&reference, &drawn);
        let flip = visibility.iter().copied().map(f64::from).sum::<f64>() / visibility.len() as f64;
        let heat = match about.settings.view {
            View::Flip => Some(visibility),
            View::Error => Some(
                metrics::differences(&reference, &drawn)
                    .map(|codes| codes / scales::TOP_ERROR_CODES)
                    .collect(),
            ),
            _ => None,
        };
        let colored = |heat: Vec<f32>| {
            picture::from_fn(resolved.size, |x, y| {
                scales::color(scales::HEAT, heat[(y * whole.width + x) as usize])
            })
        };
        Ok((
            Score { psnr_db: metrics::psnr(&reference, &drawn), flip, milliseconds },
            heat.map(colored).transpose()?,
            [reference, drawn],
        ))
    }
}
