//! The small pictures of steps and of images that other threads have made for the window.
//! `panels/thumbnails.rs` shows them, and says which ones are on screen.

use super::document::course::{Course, StepId};
use crate::figure::Figure;
use crate::figure::schema::{Slot, Source};
use image::RgbImage;
use std::collections::HashMap;
use std::sync::Arc;

/// The width and height of a thumbnail, in pixels. An image of another shape fits inside this.
pub const THUMBNAIL_SIZE: [u32; 2] = [400, 225];

/// Once there are more thumbnails than this, those that are not on screen are dropped.
const MAX_KEPT: usize = 128;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum ThumbnailId {
    Step(StepId),
    /// A bundled image or a file, as it would be read for this slot.
    Image(Source, Slot),
}

pub struct Thumbnail {
    /// The figure that a step had when its thumbnail was drawn.
    pub figure: Option<Figure>,
    /// The picture, or `None` if it cannot be made.
    pub image: Option<Arc<RgbImage>>,
}

#[derive(Default)]
pub struct Thumbnails {
    made: HashMap<ThumbnailId, Thumbnail>,
    pub on_screen: Vec<ThumbnailId>,
}

impl Thumbnails {
    pub fn get(&self, id: &ThumbnailId) -> Option<&Thumbnail> {
        self.made.get(id)
    }

    pub fn insert(&mut self, id: ThumbnailId, thumbnail: Thumbnail) {
        if self.made.len() >= MAX_KEPT {
            self.made.retain(|id, _| self.on_screen.contains(id));
        }
        self.made.insert(id, thumbnail);
    }

    /// Drops the thumbnails of files, which may have changed since they were read.
    pub fn forget_files(&mut self) {
        self.made
            .retain(|id, _| !matches!(id, ThumbnailId::Image(Source::File(_), _)));
    }

    /// Returns the steps on screen whose thumbnails are missing or outdated, with their figures.
    pub fn steps_to_draw(&self, course: &Course) -> Vec<(StepId, Figure)> {
        let outdated_step = |id: &ThumbnailId| {
            let ThumbnailId::Step(step_id) = id else {
                return None;
            };
            // A thumbnail is too small for words, unless they are all that the slide has.
            let figure = course.step(*step_id)?.figure();
            let figure = if figure.slide.template.has_picture() {
                figure.picture_only()
            } else {
                figure.clone()
            };
            let drawn = self.get(id).and_then(|thumbnail| thumbnail.figure.as_ref());
            let is_current = drawn.is_some_and(|drawn| drawn.equals_ignoring_time(&figure));
            (!is_current).then_some((*step_id, figure))
        };
        self.on_screen.iter().filter_map(outdated_step).collect()
    }

    /// Returns the images on screen that have no thumbnail yet.
    pub fn images_to_read(&self) -> Vec<(Source, Slot)> {
        let unread_image = |id: &ThumbnailId| match id {
            ThumbnailId::Image(source, slot) if self.get(id).is_none() => {
                Some((source.clone(), *slot))
            }
            _ => None,
        };
        self.on_screen.iter().filter_map(unread_image).collect()
    }
}
