//! Draws antialiased shapes and text in two dimensions, for the test patterns, pictures, plants and
//! house fronts.
//!
//! A colour is written as the sRGB value `0xrrggbb`. A shape's colour can also be `0xttrrggbb`,
//! where `tt` is its transparency: 00 is opaque and ff is invisible.

use crate::fonts::Face;
use crate::text::TextStyle;
use glam::Vec2;
use image::{Rgb, RgbImage, Rgba, RgbaImage};
use tiny_skia::{FillRule, Paint, Path, PathBuilder, Pixmap, PremultipliedColorU8, Transform};

pub struct Canvas {
    pub pixels: Pixmap,
    /// This transform converts the coordinates and lengths that the methods take into pixels.
    pub transform: Transform,
}

impl Canvas {
    /// Returns a transparent canvas whose coordinates are pixels from the top left corner.
    pub fn new(width: u32, height: u32) -> Self {
        Self {
            pixels: Pixmap::new(width, height).expect("the width and the height are not zero"),
            transform: Transform::identity(),
        }
    }

    /// Draws nothing if `path` is `None`, which is what tiny-skia gives for an empty shape.
    fn fill(&mut self, path: Option<Path>, color: u32) {
        let [transparency, r, g, b] = color.to_be_bytes();
        let mut paint = Paint::default();
        paint.set_color_rgba8(r, g, b, 255 - transparency);
        if let Some(path) = path {
            self.pixels
                .fill_path(&path, &paint, FillRule::Winding, self.transform, None);
        }
    }

    pub fn polygon(&mut self, corners: impl IntoIterator<Item = impl Into<Vec2>>, color: u32) {
        let mut path = PathBuilder::new();
        for corner in corners.into_iter().map(Into::into) {
            if path.is_empty() {
                path.move_to(corner.x, corner.y)
            } else {
                path.line_to(corner.x, corner.y)
            }
        }
        self.fill(path.finish(), color);
    }

    pub fn rect(&mut self, [x, y, width, height]: [f32; 4], color: u32) {
        self.polygon(
            [
                [x, y],
                [x + width, y],
                [x + width, y + height],
                [x, y + height],
            ],
            color,
        );
    }

    pub fn disc(&mut self, centre: impl Into<Vec2>, radius: f32, color: u32) {
        let centre = centre.into();
        self.fill(PathBuilder::from_circle(centre.x, centre.y, radius), color);
    }

    pub fn line(&mut self, from: Vec2, to: Vec2, width: f32, color: u32) {
        let side = (to - from).normalize().perp() * width / 2.0;
        self.polygon([from + side, to + side, to - side, from - side], color);
    }

    /// Draws bold text that is centred on a point. The canvas's transform must not rotate.
    pub fn label(&mut self, text: &str, [x, y]: [f32; 2], size: f32, color: u32) {
        /// Half the height of a capital letter, as a fraction of the font's size.
        const HALF_CAPITAL_HEIGHT: f32 = 0.36;
        let [_, color @ ..] = color.to_be_bytes();
        let style = TextStyle {
            size: size * self.transform.sx,
            face: Face::Bold,
            color,
        };

        let centre_x = x * self.transform.sx + self.transform.tx;
        let centre_y = y * self.transform.sy + self.transform.ty;
        let left = centre_x - style.width(text) / 2.0;
        let baseline = centre_y + HALF_CAPITAL_HEIGHT * style.size;
        style.draw(&mut self.pixels, text, [left, baseline]);
    }

    fn pixel(&self, x: u32, y: u32) -> PremultipliedColorU8 {
        self.pixels.pixels()[(y * self.pixels.width() + x) as usize]
    }

    /// Returns the picture with an alpha channel. Its colours are not premultiplied by alpha.
    pub fn into_rgba(self) -> RgbaImage {
        RgbaImage::from_fn(self.pixels.width(), self.pixels.height(), |x, y| {
            let pixel = self.pixel(x, y).demultiply();
            Rgba([pixel.red(), pixel.green(), pixel.blue(), pixel.alpha()])
        })
    }

    /// Returns the picture without an alpha channel. Whatever was left transparent is black.
    pub fn into_rgb(self) -> RgbImage {
        RgbImage::from_fn(self.pixels.width(), self.pixels.height(), |x, y| {
            let pixel = self.pixel(x, y);
            Rgb([pixel.red(), pixel.green(), pixel.blue()])
        })
    }
}
