//! A thread that makes the thumbnails of images: the bundled textures, and the files in the file
//! dialog. It needs no GPU, so it never holds up the picture.

use super::messages::Report;
use crate::app::state::thumbnails::{THUMBNAIL_SIZE, Thumbnail, ThumbnailId};
use crate::content::canvas::picture::encode_srgb8;
use crate::content::job::JobContext;
use crate::content::material::recipe::Recipe;
use crate::content::texels::{Texels, resample};
use crate::content::{files, image as images};
use crate::figure::schema::{Slot, Source};
use anyhow::{Context, Result, ensure};
use glam::{UVec2, Vec4};
use image::{Rgb, RgbImage};
use std::collections::VecDeque;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;
use winit::event_loop::EventLoopProxy;

/// A larger image gets no thumbnail, because decoding it would take too much time and memory.
const MAX_TEXELS: u64 = 6000 * 6000;

type Images = Vec<(Source, Slot)>;

/// Dropping this value cancels the thread's work, and does not wait for the thread.
pub struct ImageThumbnails {
    job: JobContext,
    lists: Sender<Images>,
    last_list: Images,
}

impl ImageThumbnails {
    pub fn start(reports: EventLoopProxy<Report>) -> Self {
        let (lists, received) = mpsc::channel();
        let job = JobContext::default();
        let thread_job = job.clone();
        thread::spawn(move || serve(&thread_job, &received, &reports));
        Self {
            job,
            lists,
            last_list: Vec::new(),
        }
    }

    /// Asks for the thumbnails of these images, in place of any that were asked for before.
    pub fn ask_for(&mut self, images: Images) {
        // A list also gets shorter when a thumbnail arrives, and the thread knows that already.
        let is_news = images.is_empty() || !self.last_list.ends_with(&images);
        if images != self.last_list && is_news {
            // The thread takes lists for as long as this value exists, so sending cannot fail.
            let _ = self.lists.send(images.clone());
        }
        self.last_list = images;
    }
}

impl Drop for ImageThumbnails {
    fn drop(&mut self) {
        self.job.cancel();
    }
}

fn serve(job: &JobContext, lists: &Receiver<Images>, reports: &EventLoopProxy<Report>) {
    let mut waiting = VecDeque::new();
    while !job.is_cancelled() {
        if let Some(newest) = lists.try_iter().last() {
            waiting = newest.into();
        }
        let Some((source, slot)) = waiting.pop_front() else {
            waiting = lists.recv().unwrap_or_default().into();
            continue;
        };
        let job = job.with_new_watcher();
        let image = files::catch_damage("the image", || make(&job, &source, slot));
        let thumbnail = Thumbnail {
            figure: None,
            image: image.ok().map(Into::into),
        };
        // Sending fails only when the window has closed.
        let _ = reports.send_event(Report::Thumbnail(
            ThumbnailId::Image(source, slot),
            thumbnail.into(),
        ));
    }
}

/// Returns the image as its file looks in an image viewer, shrunk to fit a thumbnail.
fn make(job: &JobContext, source: &Source, slot: Slot) -> Result<RgbImage> {
    let recipe = match source {
        Source::File(path) => {
            let [width, height] = images::stated_size(job, path)?;
            ensure!(
                u64::from(width) * u64::from(height) <= MAX_TEXELS,
                "too large"
            );
            Recipe::File(path.clone(), Slot::Color, 0)
        }
        // A bundled normal map has no file, and is computed from its height map.
        _ if slot == Slot::Normal => Recipe::from_source(source, slot, 0).context("no image")?,
        _ => Recipe::from_source(source, Slot::Color, 0).context("no image")?,
    };
    let is_raw_data = slot == Slot::Normal && !matches!(source, Source::File(_));
    Ok(shrink(&recipe.make(job)?, is_raw_data))
}

fn shrink(texels: &Texels, is_raw_data: bool) -> RgbImage {
    /// The linear colour that shows through a transparent image.
    const BACKGROUND: Vec4 = Vec4::splat(0.2);

    let full_size = UVec2::from(texels.size).as_vec2();
    let scale = (UVec2::from(THUMBNAIL_SIZE).as_vec2() / full_size).min_element();
    // A lookup table may be only one texel high, and is stretched so that it can be seen.
    let size = (full_size * scale).as_uvec2().max(UVec2::splat(40));
    let shrunk = resample::box_filter(texels, size.min(texels.size.into()).into());
    RgbImage::from_fn(size.x, size.y, |x, y| {
        let texel = UVec2::new(x, y) * UVec2::from(shrunk.size) / size;
        let color = shrunk.get(texel.x, texel.y);
        Rgb(if is_raw_data {
            color
                .truncate()
                .to_array()
                .map(|value| (255.0 * value) as u8)
        } else {
            encode_srgb8(BACKGROUND.lerp(color, color.w))
        })
    })
}
