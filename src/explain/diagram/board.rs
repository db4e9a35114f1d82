//! Drawing tools that let a diagram ignore the size of its pane.
//!
//! A [`Board`] wraps a [`Sheet`] and measures positions, sizes and line widths in *board units*,
//! with x to the right and y downwards. Most boards are 900 × 900 units. One unit is about one
//! pixel when the diagram fills half of a 1920x1080 slide. The board converts units to pixels and
//! keeps text large enough to read.
//!
//! The methods named `outlined_*` put a dark outline around a shape, so that the shape can be seen
//! on top of any picture.

use super::sheet::{Handle, Sheet};
use crate::analysis::probe;
use crate::content::canvas::drawing::Drawing;
use crate::content::canvas::fonts::Face;
use crate::content::canvas::palette::{self, PLATE, Palette, Rgba};
use crate::content::canvas::shapes;
use crate::content::canvas::text::TextStyle;
use crate::content::texels::Texels;
use crate::figure::schema::Key;
use anyhow::Result;
use glam::{Mat3, Vec2, vec2};
use tiny_skia::Path;

/// The size, in board units, of a board made by [`Board::fitted`].
pub const BOARD_SIZE: Vec2 = vec2(900.0, 900.0);

/// The corners of the unit square, clockwise from the top left.
pub const UNIT_SQUARE: [Vec2; 4] = [Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y];

/// The size of text, in board units.
const TEXT_SIZE: f32 = 30.0;

/// Text may be enlarged by less than this factor to make it readable. Any larger text would cover
/// its neighbours.
const MAX_TEXT_GROWTH: f32 = 1.4;

/// Says which part of a line of text is put at the given point.
#[derive(Clone, Copy)]
pub enum Align {
    Left,
    Centre,
    Right,
}

impl Align {
    /// Returns the fraction of the text's width that lies to the left of the point.
    fn fraction_on_left(self) -> f32 {
        match self {
            Self::Left => 0.0,
            Self::Centre => 0.5,
            Self::Right => 1.0,
        }
    }
}

pub struct Board<'a> {
    pub sheet: &'a mut Sheet,
    pub palette: Palette,
    /// The width and height of the board, in board units.
    pub size: Vec2,
    pub pixels_per_unit: f32,
    /// The pixel of the sheet at the board's top left corner.
    origin: Vec2,
}

impl<'a> Board<'a> {
    /// Makes a square board of [`BOARD_SIZE`] units, centred in the sheet's free area and as large
    /// as that area allows.
    pub fn fitted(sheet: &'a mut Sheet) -> Self {
        let (mut corner, mut free_size) = sheet.free_area;

        // A wide pane has space for the board beside the label. The board then takes the strip at
        // the top and leaves a strip on the left, 3.4 times as wide as the label is high.
        if free_size.x > 1.9 * free_size.y {
            let label_height = corner.y - 0.02 * free_size.y;
            let corner_shift = vec2(3.4, -1.0) * label_height;
            corner += corner_shift;
            free_size -= corner_shift;
        }

        let pixels_per_unit = (free_size / BOARD_SIZE).min_element().max(1e-3);
        Self {
            palette: sheet.palette,
            sheet,
            size: BOARD_SIZE,
            pixels_per_unit,
            origin: corner + (free_size - BOARD_SIZE * pixels_per_unit) / 2.0,
        }
    }

    /// Makes a board that covers the sheet's whole free area, at the scale where text has the
    /// smallest readable size. The diagram must lay itself out to suit the board's `size`.
    pub fn filling(sheet: &'a mut Sheet) -> Self {
        let (origin, free_size) = sheet.free_area;
        let pixels_per_unit = sheet.min_text_size / TEXT_SIZE;
        Self {
            palette: sheet.palette,
            sheet,
            size: free_size.max(Vec2::ONE) / pixels_per_unit,
            pixels_per_unit,
            origin,
        }
    }

    /// Converts a point from board units to the sheet's pixels.
    pub fn to_pixels(&self, point: Vec2) -> Vec2 {
        self.origin + point * self.pixels_per_unit
    }

    /// Returns an open path through the points. Like every path here, the result is in pixels.
    pub fn line_path(&self, points: impl IntoIterator<Item = Vec2>) -> Option<Path> {
        shapes::polyline(points.into_iter().map(|point| self.to_pixels(point)), false)
    }

    /// Returns a closed path through the points.
    pub fn polygon_path(&self, points: impl IntoIterator<Item = Vec2>) -> Option<Path> {
        shapes::polyline(points.into_iter().map(|point| self.to_pixels(point)), true)
    }

    pub fn rectangle_path(&self, corner: Vec2, size: Vec2) -> Option<Path> {
        shapes::rectangle(self.to_pixels(corner), size * self.pixels_per_unit)
    }

    fn circle_path(&self, centre: Vec2, radius: f32) -> Option<Path> {
        shapes::circle(self.to_pixels(centre), radius * self.pixels_per_unit)
    }

    pub fn fill(&mut self, path: Option<Path>, color: Rgba) {
        self.sheet.drawing.fill(path, color);
    }

    pub fn stroke(&mut self, path: Option<Path>, width: f32, color: Rgba) {
        let width = width * self.pixels_per_unit;
        self.sheet.drawing.stroke(path, width, color);
    }

    fn outlined_stroke(&mut self, path: Option<Path>, width: f32, color: Rgba) {
        let width = width * self.pixels_per_unit;
        self.sheet.drawing.bordered_stroke(path, width, color);
    }

    pub fn line(&mut self, points: impl IntoIterator<Item = Vec2>, width: f32, color: Rgba) {
        self.stroke(self.line_path(points), width, color);
    }

    pub fn dashed_line(&mut self, points: impl IntoIterator<Item = Vec2>, width: f32, color: Rgba) {
        let path = self.line_path(points);
        let width = width * self.pixels_per_unit;
        self.sheet.drawing.dashed_stroke(path, width, color);
    }

    pub fn outlined_line(
        &mut self,
        points: impl IntoIterator<Item = Vec2>,
        width: f32,
        color: Rgba,
    ) {
        self.outlined_stroke(self.line_path(points), width, color);
    }

    /// Draws the edges of a polygon, and leaves its inside empty.
    pub fn outlined_polygon(
        &mut self,
        points: impl IntoIterator<Item = Vec2>,
        width: f32,
        color: Rgba,
    ) {
        self.outlined_stroke(self.polygon_path(points), width, color);
    }

    pub fn fill_polygon(&mut self, points: impl IntoIterator<Item = Vec2>, color: Rgba) {
        self.fill(self.polygon_path(points), color);
    }

    pub fn fill_rectangle(&mut self, corner: Vec2, size: Vec2, color: Rgba) {
        self.fill(self.rectangle_path(corner, size), color);
    }

    pub fn stroke_rectangle(&mut self, corner: Vec2, size: Vec2, width: f32, color: Rgba) {
        self.stroke(self.rectangle_path(corner, size), width, color);
    }

    /// Draws a faint border around a picture or a plot.
    pub fn frame(&mut self, corner: Vec2, size: Vec2) {
        self.stroke_rectangle(corner, size, 2.0, self.palette.faint);
    }

    /// Draws a sample of one colour, given as 8-bit sRGB values, with a thin border.
    pub fn swatch(&mut self, corner: Vec2, size: Vec2, srgb: [u8; 3]) {
        self.fill_rectangle(corner, size, palette::opaque(srgb));
        self.stroke_rectangle(corner, size, 1.5, self.palette.quiet);
    }

    pub fn dot(&mut self, centre: Vec2, radius: f32, color: Rgba) {
        self.fill(self.circle_path(centre, radius), color);
    }

    pub fn outlined_dot(&mut self, centre: Vec2, radius: f32, color: Rgba) {
        self.dot(centre, radius + 3.0, PLATE);
        self.dot(centre, radius, color);
    }

    /// Draws a circle, and leaves its inside empty.
    pub fn circle(&mut self, centre: Vec2, radius: f32, color: Rgba) {
        self.stroke(self.circle_path(centre, radius), 3.5, color);
    }

    pub fn arrow(&mut self, from: Vec2, to: Vec2, width: f32, color: Rgba) {
        let (shaft_end, head) = shapes::arrow(from, to, width);
        self.line([from, shaft_end], width, color);
        self.fill_polygon(head, color);
    }

    /// Returns the style of plain text, or `None` if the board is so small that readable text would
    /// not fit. The diagram is then drawn without its text.
    fn plain_style(&self, color: Rgba) -> Option<TextStyle> {
        let size = (TEXT_SIZE * self.pixels_per_unit).max(self.sheet.min_text_size);
        let fits = size < MAX_TEXT_GROWTH * TEXT_SIZE * self.pixels_per_unit;
        fits.then_some(TextStyle {
            size,
            face: Face::Regular,
            color: palette::rgb(color),
        })
    }

    fn bold_style(&self, color: Rgba) -> Option<TextStyle> {
        let plain = self.plain_style(color)?;
        Some(TextStyle {
            face: Face::Bold,
            ..plain
        })
    }

    fn write(&mut self, text: &str, point: Vec2, align: Align, style: TextStyle) {
        // The baseline is about 0.35 of the text size below the middle of the letters.
        let to_baseline_start = vec2(
            -align.fraction_on_left() * style.width(text),
            0.35 * style.size,
        );
        let baseline_start = self.to_pixels(point) + to_baseline_start;
        self.sheet.drawing.text(style, text, baseline_start);
    }

    /// Draws one line of text, with the middle of its height at `point`.
    pub fn text(&mut self, text: &str, point: Vec2, align: Align, color: Rgba) {
        if let Some(style) = self.plain_style(color) {
            self.write(text, point, align, style);
        }
    }

    /// Draws one line of bold text, with the middle of its height at `point`.
    pub fn bold_text(&mut self, text: &str, point: Vec2, align: Align, color: Rgba) {
        if let Some(style) = self.bold_style(color) {
            self.write(text, point, align, style);
        }
    }

    /// Returns the width of plain text in board units, or 0 if the board is too small for text.
    pub fn text_width(&self, text: &str) -> f32 {
        self.plain_style(PLATE)
            .map_or(0.0, |style| style.width(text) / self.pixels_per_unit)
    }

    /// Draws bold text on a dark background, so that the text can be read on top of any picture.
    pub fn tag(&mut self, text: &str, centre: Vec2, color: Rgba) {
        let Some(style) = self.bold_style(color) else {
            return;
        };
        let size = vec2(style.width(text) + 0.5 * style.size, 1.3 * style.size);
        let corner = self.to_pixels(centre) - size / 2.0;
        let background = [corner.x, corner.y, size.x, size.y];
        self.sheet.drawing.plate(background, 0.25 * style.size);
        self.write(text, centre, Align::Centre, style);
    }

    /// Writes a message in the middle of the board, to say why there is no diagram.
    pub fn message(&mut self, text: &str) {
        let style = self.sheet.text_style(TEXT_SIZE * self.pixels_per_unit);
        let lines = style.wrap(text, self.size.x * self.pixels_per_unit);
        for (row, line) in lines.iter().enumerate() {
            let offset = Vec2::Y * 1.3 * row as f32 * style.size / self.pixels_per_unit;
            self.write(line, self.size / 2.0 + offset, Align::Centre, style);
        }
    }

    /// Draws an image, stretched to fill a rectangle.
    pub fn paste(&mut self, image: &Texels, corner: Vec2, size: Vec2) -> Result<()> {
        let corner = self.to_pixels(corner);
        let size = size * self.pixels_per_unit;
        self.sheet.drawing.texture(image, corner, size)
    }

    /// Adds a drawing without scaling it. The drawing is in pixels, and `corner` is in board units.
    pub fn add_drawing(&mut self, drawing: Drawing, corner: Vec2) {
        self.sheet
            .drawing
            .add_drawing(drawing, self.to_pixels(corner));
    }

    /// Calls `draw`, and hides whatever it draws outside the rectangle.
    pub fn clipped(&mut self, corner: Vec2, size: Vec2, draw: impl FnOnce(&mut Self)) {
        let first_element = self.sheet.drawing.elements.len();
        draw(self);
        let rectangle = self.rectangle_path(corner, size);
        self.sheet.drawing.clip_from(first_element, rectangle);
    }

    /// Lets the user drag `point` to change the setting `key`. The matrix `value_from_board` maps
    /// the pointer's position, in board units, to the setting's value, in homogeneous coordinates.
    pub fn add_handle(&mut self, point: Vec2, key: Key, value_from_board: Mat3) {
        let board_from_pixel = Mat3::from_scale(Vec2::splat(self.pixels_per_unit.recip()))
            * Mat3::from_translation(-self.origin);
        self.sheet.handles.push(Handle {
            pixel: self.to_pixels(point),
            key,
            value_from_pixel: value_from_board * board_from_pixel,
        });
    }

    /// Adds a number to the sheet's `numbers`, which `texelscope render --json` prints. Nothing is
    /// drawn.
    pub fn report(&mut self, name: &str, value: f32) {
        self.sheet
            .numbers
            .insert(name.into(), probe::json_number(value));
    }

    /// Like [`Self::report`], for a list of numbers.
    pub fn report_list(&mut self, name: &str, values: impl IntoIterator<Item = f32>) {
        let list = values.into_iter().map(probe::json_number).collect();
        self.sheet.numbers.insert(name.into(), list);
    }
}

/// A mapping from any 2D coordinates with y downwards, such as uv, into a rectangle of the board.
/// Both axes are scaled equally, so shapes keep their proportions.
#[derive(Clone, Copy)]
pub struct Fit {
    /// The number of board units for one unit of the source coordinates.
    pub scale: f32,
    offset: Vec2,
}

impl Fit {
    /// Returns the mapping that centres `points` in the rectangle and makes them as large as
    /// possible, while keeping them `margin` away from its edges.
    pub fn new(
        points: impl IntoIterator<Item = Vec2>,
        corner: Vec2,
        size: Vec2,
        margin: f32,
    ) -> Self {
        let (low, high) = shapes::bounding_box(points);
        let scale = ((size - 2.0 * margin) / (high - low).max(Vec2::splat(1e-9))).min_element();
        Self {
            scale,
            offset: corner + size / 2.0 - scale * low.midpoint(high),
        }
    }

    pub fn to_board(self, point: Vec2) -> Vec2 {
        self.offset + self.scale * point
    }

    /// Returns the inverse of [`Self::to_board`] as a matrix.
    pub fn source_from_board(self) -> Mat3 {
        Mat3::from_scale(Vec2::splat(self.scale.recip())) * Mat3::from_translation(-self.offset)
    }
}
