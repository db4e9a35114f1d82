//! Draws and encodes the animation of a moving step, for PowerPoint or for a web page.

use crate::content::canvas::picture::{self, Picture};
use crate::export::animation::{Animation, Frames};
use crate::export::capture::{self, Effort};
use crate::figure::Figure;
use crate::render::Renderer;
use anyhow::{Context, Result};
use image::ExtendedColorType;
use image::codecs::jpeg::JpegEncoder;
use std::path::Path;

/// The frames per second of a moving step. A GIF's delays are whole hundredths of a second, and at
/// this rate a frame lasts exactly eight of them.
const FPS: f64 = 12.5;

/// The folder, inside the deck's folder, for animated PNGs.
pub const FOLDER: &str = "moving";

/// On a web page, an animation should take at most this many bytes for each pixel of one frame.
/// That is 2.6 MB at 960x540.
const WEB_BYTES_PER_PIXEL: usize = 5;
/// An animation of up to this many bytes is always stored without loss.
const MIN_WEB_BYTES: usize = 1 << 20;

#[derive(Clone, Copy, PartialEq)]
pub enum MotionFormat {
    Gif,
    /// An animated PNG if that is small enough, and otherwise a JPEG for each frame.
    Web,
}

pub enum Motion {
    Gif(Vec<u8>),
    Apng(Vec<u8>),
    Jpegs { frames: Vec<Vec<u8>>, fps: f64 },
}

/// Returns `None` if the figure does not move, or if `max_frames` is 1.
pub fn draw(
    renderer: &mut Renderer,
    figure: &Figure,
    format: MotionFormat,
    max_frames: u32,
    deck_folder: &Path,
) -> Result<Option<Motion>> {
    let cycle = Animation::one_cycle(figure, FPS, max_frames);
    let Some((animation, moving_figure)) = cycle.filter(|_| max_frames > 1) else {
        return Ok(None);
    };
    let mut frames = animation.draw(renderer, &moving_figure, |_| {})?;
    let mut bytes = Vec::new();
    if format == MotionFormat::Gif {
        animation.write_gif(&mut bytes, frames)?;
        return Ok(Some(Motion::Gif(bytes)));
    }

    // The first frame shows how large the others will be.
    let first = frames
        .pictures
        .next()
        .context("the animation has no frames")??;
    let budget = (WEB_BYTES_PER_PIXEL * first.pixels().len()).max(MIN_WEB_BYTES);
    let frame_budget = budget / animation.frames as usize;
    // A JPEG cannot be transparent.
    let is_lossless = figure.has_transparent_backdrop()
        || capture::encode_plain(&first, false, Effort::Quick)?.len() <= frame_budget;
    let quality = best_quality(&first, frame_budget)?;
    let pictures = Box::new(std::iter::once(Ok(first)).chain(frames.pictures));

    Ok(Some(if is_lossless {
        let frames = Frames {
            pictures,
            size: frames.size,
        };
        animation.write_apng(&mut bytes, frames, figure, &deck_folder.join(FOLDER))?;
        Motion::Apng(bytes)
    } else {
        let frames = pictures.map(|picture| encode_jpeg(&picture?, quality));
        Motion::Jpegs {
            frames: frames.collect::<Result<_>>()?,
            fps: animation.fps,
        }
    }))
}

/// Returns the highest JPEG quality at which the picture takes at most `max_bytes`. It is never so
/// low that JPEG's own artefacts could be mistaken for those of a filter.
fn best_quality(picture: &Picture, max_bytes: usize) -> Result<u8> {
    const LOWEST: u8 = 50;
    for quality in [92, 85, 75, 62] {
        if encode_jpeg(picture, quality)?.len() <= max_bytes {
            return Ok(quality);
        }
    }
    Ok(LOWEST)
}

fn encode_jpeg(picture: &Picture, quality: u8) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let pixels = picture::file_bytes(picture.pixels(), false);
    JpegEncoder::new_with_quality(&mut bytes, quality).encode(
        &pixels,
        picture.width(),
        picture.height(),
        ExtendedColorType::Rgb8,
    )?;
    Ok(bytes)
}
