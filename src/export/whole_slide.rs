//! Puts a step's picture and its text together into one image of the whole slide, for a PNG, an SVG
//! or a video.

use crate::content::canvas::drawing::Drawing;
use crate::content::canvas::picture::{self, Picture, Sprite};
use crate::content::canvas::shapes;
use crate::figure::{Figure, Pane, Rect};
use crate::page::{self, Options, Page};
use anyhow::Result;
use glam::Vec2;

pub struct WholeSlide {
    pub page: Page,
    /// The figure of the picture, with the size of its place. If the slide has no picture, this is
    /// a tiny figure that is not shown.
    pub picture: Figure,
    /// The slide's size in pixels, after any enlargement.
    size: [u32; 2],
    /// The picture's place, in those pixels.
    place: Option<Rect>,
}

impl WholeSlide {
    pub fn new(figure: &Figure, size: [u32; 2]) -> Self {
        const UNSHOWN_SIZE: [u32; 2] = [16, 16];

        // The figure's size is that of the slide here, so it does not fix the picture's shape.
        let unsized_figure = Figure {
            size: None,
            ..figure.clone()
        };
        let options = Options {
            aspect_ratio: size[0] as f32 / size[1] as f32,
            ..Options::standard(figure)
        };
        let page = page::lay_out(&unsized_figure, &options);
        let place = page.picture.map(|area| page.to_pixels(area, size));
        Self {
            picture: picture_at_size(figure, place.map_or(UNSHOWN_SIZE, |place| place.size())),
            size: size.map(|side| side * figure.enlarge),
            place: place.map(|place| place.scaled(figure.enlarge)),
            page,
        }
    }

    /// Returns the slide as vectors. `picture` is a drawing of `self.picture`.
    pub fn draw(&self, picture: Drawing) -> Drawing {
        let mut drawing = Drawing::new(self.size);
        drawing.fill(
            shapes::rectangle(Vec2::ZERO, drawing.extent()),
            self.page.theme.background,
        );
        drawing
            .elements
            .extend(self.page.draw(self.size, |_| true).elements);
        if let Some(place) = self.place {
            drawing.add_drawing(picture, place.top_left().as_vec2());
        }
        drawing
    }

    /// Returns the slide as pixels. `picture` has the pixels of `self.picture`.
    pub fn rasterize(&self, picture: Option<Picture>) -> Result<Picture> {
        let mut slide = picture::filled(self.size, self.page.theme.background)?;
        let text = self.page.draw(self.size, |_| true).rasterize()?;
        Sprite {
            corner: [0, 0],
            picture: text,
        }
        .draw_onto(&mut slide);
        if let Some((place, picture)) = self.place.zip(picture) {
            Sprite {
                corner: place.top_left().into(),
                picture,
            }
            .draw_onto(&mut slide);
        }
        Ok(slide)
    }
}

/// Returns the figure of a step's picture alone, adapted to a size in pixels.
pub fn picture_at_size(figure: &Figure, size: [u32; 2]) -> Figure {
    Figure {
        size: Some(size),
        ..figure.picture_only().reshaped(size, &Pane::clone)
    }
}
