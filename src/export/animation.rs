//! Choosing and drawing the frames of an animation, and encoding them as a GIF or an APNG (an
//! animated PNG). `figure_export.rs` uses this for a figure, and `deck/` for a moving step.
//!
//! A frame is simply the figure at a later time. Each frame is encoded as soon as it is drawn, so a
//! long animation does not keep its pictures in memory.

use super::{Still, capture};
use crate::content::canvas::picture::{self, Picture};
use crate::figure::Figure;
use crate::render::Renderer;
use anyhow::{Context, Result};
use image::codecs::gif::{GifEncoder, Repeat};
use image::{Delay, Frame, RgbaImage};
use std::io::Write;
use std::path::Path;

/// The frames per second of an animation, unless the user asks for another rate.
pub const DEFAULT_FPS: f64 = 25.0;

/// The times at which a figure is drawn, and how fast the frames are played.
#[derive(Clone, Copy)]
pub(super) struct Animation {
    pub frames: u32,
    /// Frames per second.
    pub fps: f64,
    /// How many seconds pass on the figure's clock in each second of playback.
    speed: f64,
}

/// The frames of an animation.
pub(super) struct Frames<'a> {
    /// The width and height of every frame, in pixels.
    pub size: [u32; 2],
    /// Each picture after the first is drawn only when the iterator reaches it.
    pub pictures: Box<dyn Iterator<Item = Result<Picture>> + 'a>,
}

impl Animation {
    /// Returns an animation in which the figure's clock runs at its normal speed.
    pub fn real_time(frames: u32, fps: f64) -> Self {
        Self {
            frames,
            fps,
            speed: 1.0,
        }
    }

    /// Returns an animation of one cycle of the figure's slowest motion, or `None` if the figure
    /// sets no motion. The frames must be drawn from the returned figure, in which the spin and the
    /// light swing that are on by default may have been stopped.
    ///
    /// The frame rate is near `target_fps`, or lower if that would take more than `max_frames`.
    /// Playback lasts at most 8 seconds, so a longer cycle is sped up, by at most 4 times. For
    /// example, a cycle of 16 seconds plays at double speed, and one of 60 seconds is cut off after
    /// its first 32.
    pub fn one_cycle(figure: &Figure, target_fps: f64, max_frames: u32) -> Option<(Self, Figure)> {
        const MIN_SECONDS: f64 = 0.2;
        const MAX_SECONDS: f64 = 8.0;
        const MAX_SPEED: f64 = 4.0;

        let (cycle_seconds, moving_figure) = figure.requested_animation()?;
        let playback_seconds = cycle_seconds.clamp(MIN_SECONDS, MAX_SECONDS);
        let frames = ((playback_seconds * target_fps).round() as u32).clamp(1, max_frames);
        let animation = Self {
            frames,
            fps: f64::from(frames) / playback_seconds,
            speed: (cycle_seconds / playback_seconds).min(MAX_SPEED),
        };
        Some((animation, moving_figure))
    }

    /// Returns the animation to save when the user has not given a length, with the figure to draw
    /// it from. This is one cycle, or a few seconds if the figure sets no motion.
    pub fn whole(figure: &Figure) -> (Self, Figure) {
        const SECONDS_WITHOUT_CYCLE: f64 = 4.0;

        Self::one_cycle(figure, DEFAULT_FPS, u32::MAX).unwrap_or_else(|| {
            let frames = (SECONDS_WITHOUT_CYCLE * DEFAULT_FPS) as u32;
            (Self::real_time(frames, DEFAULT_FPS), figure.clone())
        })
    }

    /// Returns the figure with its clock moved on to `frame`, which counts from 0.
    pub fn figure_at_frame(&self, figure: &Figure, frame: u32) -> Figure {
        Figure {
            time: figure.time + f64::from(frame) / self.fps * self.speed,
            ..figure.clone()
        }
    }

    /// Starts drawing the frames. `on_frame` is called after each one is drawn.
    ///
    /// The first frame is drawn at once, before any file is written. A figure that cannot be drawn
    /// is then not reported as a file that cannot be written.
    pub fn draw<'a>(
        &'a self,
        renderer: &'a mut Renderer,
        figure: &'a Figure,
        mut on_frame: impl FnMut(&Still) + 'a,
    ) -> Result<Frames<'a>> {
        let mut draw_frame = move |frame: u32| -> Result<Picture> {
            let frame_figure = self.figure_at_frame(figure, frame);
            let still = super::draw_still(renderer, &frame_figure, figure.size_or_default())?;
            renderer.forget_unused();
            on_frame(&still);
            Ok(still.picture)
        };

        let first = draw_frame(0)?;
        let later = (1..self.frames).map(draw_frame);
        Ok(Frames {
            size: [first.width(), first.height()],
            pictures: Box::new(std::iter::once(Ok(first)).chain(later)),
        })
    }

    /// Writes an APNG that loops forever. Like a still PNG (see `capture.rs`), it contains
    /// `figure`, whose file paths are made relative to `folder`.
    pub fn write_apng(
        &self,
        file: &mut dyn Write,
        frames: Frames,
        figure: &Figure,
        folder: &Path,
    ) -> Result<()> {
        const LOOP_FOREVER: u32 = 0;

        let mut encoder = capture::new_encoder(file, frames.size, figure, folder)?;
        encoder.set_animated(self.frames, LOOP_FOREVER)?;
        // The delay is 1 / fps seconds, stored as a ratio of two integers. Multiplying both by 100
        // keeps two decimal places of the frame rate.
        encoder.set_frame_delay(100, (100.0 * self.fps).round() as u16)?;

        let has_alpha = figure.has_transparent_backdrop();
        let mut writer = encoder.write_header()?;
        for picture in frames.pictures {
            writer.write_image_data(&picture::file_bytes(picture?.pixels(), has_alpha))?;
        }
        Ok(writer.finish()?)
    }

    /// Writes a GIF that loops forever.
    pub fn write_gif(&self, file: &mut dyn Write, frames: Frames) -> Result<()> {
        const PALETTE_SAMPLES: u32 = 50_000;

        // The encoder chooses each frame's 256 colours by looking at every nth pixel. A large frame
        // can skip pixels to save time, but a small frame needs them all.
        let [width, height] = frames.size;
        let sample_interval = (width * height / PALETTE_SAMPLES).clamp(1, 20);
        let mut encoder = GifEncoder::new_with_speed(file, sample_interval as i32);
        encoder.set_repeat(Repeat::Infinite)?;

        for (frame, picture) in (0..).zip(frames.pictures) {
            let image = with_binary_alpha(&picture?)?;
            encoder.encode_frame(Frame::from_parts(image, 0, 0, self.gif_delay(frame)))?;
        }
        Ok(())
    }

    /// Returns how long a GIF shows `frame`.
    ///
    /// A GIF counts time in whole hundredths of a second. If each delay were rounded, the errors
    /// would add up. Each frame's start time is rounded instead, and a delay is the difference
    /// between two start times.
    fn gif_delay(&self, frame: u32) -> Delay {
        let start = |frame: u32| (100.0 * f64::from(frame) / self.fps).round() as u64;
        let hundredths = start(frame + 1) - start(frame);
        Delay::from_numer_denom_ms(10 * hundredths as u32, 1)
    }
}

/// Returns the picture with every pixel either opaque or fully transparent, as a GIF requires.
fn with_binary_alpha(picture: &Picture) -> Result<RgbaImage> {
    let bytes = picture::file_bytes(picture.pixels(), true);
    let mut image = RgbaImage::from_raw(picture.width(), picture.height(), bytes)
        .context("a frame has the wrong number of pixels")?;
    for pixel in image.pixels_mut() {
        pixel[3] = if pixel[3] < 128 { 0 } else { 255 };
    }
    Ok(image)
}
