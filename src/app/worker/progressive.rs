//! Drawing a figure for the window, as layers on the GPU.

use super::messages::{Frame, Used};
use super::previews;
use crate::analysis::Analyzer;
use crate::content::canvas::picture::Sprite;
use crate::explain::{Slide, overlay};
use crate::figure::{Figure, Rect};
use crate::gpu::Image;
use crate::render::Renderer;
use anyhow::Result;

/// What a frame may take while the mouse drags.
const DRAG_MILLISECONDS: f64 = 30.0;

#[derive(Default)]
pub struct ProgressiveView {
    drawn: Option<Drawn>,
    /// One is drawn to while the window shows another.
    canvases: Vec<Image>,
    /// Those of the last frame, most of which the next has too.
    sprites: Vec<(Sprite, Image)>,
    /// What the last first preview with the figure's own pixels took.
    milliseconds: f64,
}

/// The panes as last drawn. A loupe, an inspector or a mark can move over them without drawing them again.
struct Drawn {
    figure: Figure,
    /// The previews that are still to come.
    better: Vec<Figure>,
    slide: Slide,
    canvas: Image,
}

impl ProgressiveView {
    /// What has been drawn is out of date.
    pub fn invalidate(&mut self) {
        self.drawn = None;
    }

    /// Hands `show` each preview as it is done, with whether its pixels are larger than they should be.
    pub fn paint(
        &mut self,
        analyzer: &mut Analyzer,
        figure: &Figure,
        size: [u32; 2],
        mut show: impl FnMut(&mut Renderer, Frame, bool),
    ) -> Result<()> {
        let bare = Figure { loupe: None, loupe_zoom: 0, inspect: None, marks: Vec::new(), ..figure.clone() };
        let mut is_coarse = false;
        if !self.drawn.as_ref().is_some_and(|drawn| drawn.figure == bare && drawn.slide.frame.size == size) {
            let is_dragged =
                self.drawn.take().is_some_and(|drawn| previews::is_dragged(&drawn.figure, &bare));
            // The very first picture has waited for all the loading, so a slow device hurries it too.
            let is_late = self.canvases.is_empty()
                && analyzer.renderer.device().is_software
                && size[0] * size[1] > 500_000;
            let coarseness = if is_late {
                3
            } else if is_dragged {
                ((self.milliseconds / DRAG_MILLISECONDS).sqrt().round() as i32).clamp(1, 8)
            } else {
                1
            };
            let milliseconds = self.draw(analyzer, &bare, size, &previews::of(&bare, coarseness))?;
            is_coarse = coarseness > 1;
            self.milliseconds = if is_coarse { self.milliseconds } else { milliseconds };
        }
        loop {
            let frame = self.frame(&mut analyzer.renderer, figure)?;
            show(&mut analyzer.renderer, frame, is_coarse);
            match self.drawn.as_ref().map(|drawn| drawn.better.clone()) {
                Some(better) if !better.is_empty() => {
                    let milliseconds = self.draw(analyzer, &bare, size, &better)?;
                    self.milliseconds =
                        if std::mem::take(&mut is_coarse) { milliseconds } else { self.milliseconds };
                }
                _ => return Ok(()),
            }
        }
    }

    /// Draws the first of `previews`, and returns the milliseconds that the device took.
    fn draw(
        &mut self,
        analyzer: &mut Analyzer,
        figure: &Figure,
        size: [u32; 2],
        previews: &[Figure],
    ) -> Result<f64> {
        let mut slide = Slide::new(analyzer, &previews[0], size)?;
        slide
            .labels
            .iter_mut()
            .filter(|_| previews.len() > 1)
            .for_each(|label| label.score = "Refining…".into());
        self.canvases.retain(|canvas| canvas.desc().size == size);
        let canvas = match self.canvases.iter().find(|canvas| !canvas.is_shared()) {
            Some(free) => free.clone(),
            None => analyzer.renderer.picture_image(size).inspect(|new| self.canvases.push(new.clone()))?,
        };
        let milliseconds = analyzer.renderer.draw_to_gpu(&slide.frame, &canvas)?;
        self.drawn = Some(Drawn { figure: figure.clone(), better: previews[1..].into(), slide, canvas });
        Ok(milliseconds)
    }

    fn frame(&mut self, renderer: &mut Renderer, figure: &Figure) -> Result<Frame> {
        let Drawn { slide, canvas, better, .. } = self.drawn.as_ref().expect("`paint` has drawn");
        let mut sprites = overlay::cpu_views(slide)?;
        for layer in overlay::layers(renderer, figure, slide)? {
            sprites.push(layer.sprite()?);
        }
        let known = |sprite: &Sprite| {
            self.sprites
                .iter()
                .find(|(known, _)| known.picture == sprite.picture)
                .map(|(_, image)| image.clone())
        };
        let images: Vec<_> = sprites.iter().map(known).collect();
        let new = sprites.iter().zip(&images).filter(|(_, image)| image.is_none());
        let mut uploaded = renderer.upload_pictures(new.map(|(sprite, _)| &sprite.picture))?.into_iter();
        self.sprites = sprites
            .into_iter()
            .zip(images.into_iter().filter_map(|image| image.or_else(|| uploaded.next())))
            .collect();
        let size = slide.frame.size;
        let over = self.sprites.iter().map(|(sprite, image)| (sprite.rect(), image.clone()));
        let used = slide.frame.panes.iter().map(|(_, pane)| Used {
            settings: pane.settings().clone(),
            loaded: pane.resolved.about.loaded.clone(),
            sampler: pane.sampler,
        });
        let layers = [(Rect::of_size(size), canvas.clone())].into_iter().chain(over).collect();
        Ok(Frame {
            figure: figure.clone(),
            size,
            is_final: better.is_empty(),
            used: used.collect(),
            handles: slide.handles(),
            layers,
        })
    }
}
