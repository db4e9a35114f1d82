//! Draws a figure for the window, as a series of ever better previews (see `previews.rs`).
//!
//! Each result stays on the GPU as a stack of layers: one image with the panes, and a small image
//! for each label or other overlay. An overlay can therefore move without the panes being drawn
//! again.

use super::messages::{DrawnPane, Frame};
use super::previews::{self, without_overlays};
use crate::content::canvas::picture::Sprite;
use crate::explain::{Slide, overlay};
use crate::figure::{Figure, Rect};
use crate::gpu::Image;
use crate::render::Renderer;
use anyhow::Result;

/// The time that a frame should take at most while the mouse drags.
const DRAG_MILLISECONDS: f64 = 30.0;
/// The bytes that a new figure may well need besides those of the last.
const ROOM_FOR_A_FIGURE: usize = 160 << 20;

#[derive(Default)]
pub struct ProgressiveView {
    drawn: Option<Drawn>,
    /// The next step, drawn before it is asked for.
    ahead: Option<Drawn>,
    /// The images that the panes are drawn into. One is drawn into while the window shows another.
    canvases: Vec<Image>,
    /// The overlays of the last frame, with their uploaded images. The next frame reuses most of
    /// them.
    sprites: Vec<(Sprite, Image)>,
    /// The GPU's time for the latest figure's first preview at full resolution. This decides how
    /// coarse a drag is.
    milliseconds: f64,
}

/// The panes as last drawn. A loupe, an inspector or a mark can move over them without drawing them
/// again.
struct Drawn {
    figure: Figure,
    /// The previews that are still to come.
    better: Vec<Figure>,
    slide: Slide,
    canvas: Image,
    /// The time that the GPU took to draw the panes.
    milliseconds: f64,
}

impl Drawn {
    fn is_of(&self, figure: &Figure, size: [u32; 2]) -> bool {
        self.figure == *figure && self.slide.frame.size == size
    }
}

impl ProgressiveView {
    /// Forgets what has been drawn, because it is out of date.
    pub fn invalidate(&mut self) {
        (self.drawn, self.ahead) = (None, None);
    }

    /// Draws the first preview of what is likely to be asked for next.
    pub fn draw_ahead(
        &mut self,
        renderer: &mut Renderer,
        figure: &Figure,
        size: [u32; 2],
    ) -> Result<()> {
        let bare = without_overlays(figure);
        let has_room = !renderer.is_short_of_memory(0);
        if has_room
            && !self
                .ahead
                .as_ref()
                .is_some_and(|ahead| ahead.is_of(&bare, size))
        {
            self.ahead = Some(self.draw(renderer, &bare, size, &previews::of(&bare, 1))?);
        }
        Ok(())
    }

    /// Draws each preview and passes it to `show`, with whether its pixels are larger than the
    /// figure asks for.
    pub fn paint(
        &mut self,
        renderer: &mut Renderer,
        figure: &Figure,
        size: [u32; 2],
        mut show: impl FnMut(&mut Renderer, Frame, bool),
    ) -> Result<()> {
        let (bare, mut is_coarse) = (without_overlays(figure), false);
        if let Some(ahead) = self.ahead.take_if(|ahead| ahead.is_of(&bare, size)) {
            (self.milliseconds, self.drawn) = (ahead.milliseconds, Some(ahead));
        }
        if !self
            .drawn
            .as_ref()
            .is_some_and(|drawn| drawn.is_of(&bare, size))
        {
            let before = self.drawn.take();
            let is_dragged = before
                .as_ref()
                .is_some_and(|drawn| previews::is_dragged(&drawn.figure, &bare));
            // The old picture keeps its textures in the caches until the new one has taken those
            // that they share.
            let _held = before.filter(|_| !renderer.is_short_of_memory(ROOM_FOR_A_FIGURE));
            self.ahead.take_if(|_| renderer.is_short_of_memory(0));
            // The very first picture has waited for all the loading, so a slow device hurries it
            // too.
            let is_late = self.canvases.is_empty()
                && renderer.device().workarounds.hurry_first_picture
                && size[0] * size[1] > 300_000;
            let coarseness = if is_late {
                3
            } else if is_dragged {
                ((self.milliseconds / DRAG_MILLISECONDS).sqrt().round() as i32).clamp(1, 8)
            } else {
                1
            };
            let drawn = self.draw(renderer, &bare, size, &previews::of(&bare, coarseness))?;
            let milliseconds = self.drawn.insert(drawn).milliseconds;
            is_coarse = coarseness > 1;
            self.milliseconds = if is_coarse {
                self.milliseconds
            } else {
                milliseconds
            };
        }
        loop {
            let frame = self.frame(renderer, figure)?;
            show(renderer, frame, is_coarse);
            match self.drawn.as_ref().map(|drawn| drawn.better.clone()) {
                Some(better) if !better.is_empty() => {
                    let drawn = self.draw(renderer, &bare, size, &better)?;
                    let milliseconds = self.drawn.insert(drawn).milliseconds;
                    self.milliseconds = if std::mem::take(&mut is_coarse) {
                        milliseconds
                    } else {
                        self.milliseconds
                    };
                }
                _ => return Ok(()),
            }
        }
    }

    /// Draws the first of `previews`.
    fn draw(
        &mut self,
        renderer: &mut Renderer,
        figure: &Figure,
        size: [u32; 2],
        previews: &[Figure],
    ) -> Result<Drawn> {
        let slide = Slide::new(renderer, &previews[0], size);
        // The caches are trimmed before the error is checked, because an interrupted slide may have
        // loaded as much as a finished one.
        renderer.finish_picture(0);
        let mut slide = slide?;
        if previews.len() > 1 {
            for label in &mut slide.labels {
                label.score = "Refining…".into();
            }
        }
        self.canvases.retain(|canvas| canvas.desc().size == size);
        let canvas = match self.canvases.iter().find(|canvas| !canvas.is_shared()) {
            Some(free) => free.clone(),
            None => renderer
                .new_picture_image(size)
                .inspect(|new| self.canvases.push(new.clone()))?,
        };
        let milliseconds = renderer.draw_to_gpu(&slide.frame, &canvas)?;
        Ok(Drawn {
            figure: figure.clone(),
            better: previews[1..].into(),
            slide,
            canvas,
            milliseconds,
        })
    }

    fn frame(&mut self, renderer: &mut Renderer, figure: &Figure) -> Result<Frame> {
        let Drawn {
            slide,
            canvas,
            better,
            ..
        } = self.drawn.as_ref().expect("`paint` has drawn");
        let mut sprites = overlay::heat_maps_and_diagrams(slide)?;
        for layer in overlay::layers(renderer, figure, slide)? {
            sprites.push(layer.rasterize()?);
        }
        let known = |sprite: &Sprite| {
            self.sprites
                .iter()
                .find(|(known, _)| known.picture == sprite.picture)
                .map(|(_, image)| image.clone())
        };
        let images: Vec<_> = sprites.iter().map(known).collect();
        let new = sprites
            .iter()
            .zip(&images)
            .filter(|(_, image)| image.is_none());
        let mut uploaded = renderer
            .upload_pictures(new.map(|(sprite, _)| &sprite.picture))?
            .into_iter();
        self.sprites = sprites
            .into_iter()
            .zip(
                images
                    .into_iter()
                    .filter_map(|image| image.or_else(|| uploaded.next())),
            )
            .collect();
        let size = slide.frame.size;
        let over = self
            .sprites
            .iter()
            .map(|(sprite, image)| (sprite.rect(), image.clone()));
        let panes = slide.frame.panes.iter().map(|(_, pane)| DrawnPane {
            settings: pane.settings().clone(),
            loaded: pane.resolved.about.loaded.clone(),
            sampler: pane.first_sampler,
        });
        let layers = [(Rect::from_size(size), canvas.clone())]
            .into_iter()
            .chain(over)
            .collect();
        Ok(Frame {
            figure: figure.clone(),
            size,
            is_final: better.is_empty(),
            panes: panes.collect(),
            handles: slide.handles(),
            layers,
        })
    }
}
