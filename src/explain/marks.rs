//! Draws the marks that a lecturer adds to a picture: arrows, ellipses, boxes and text.
//!
//! A figure stores a mark in fractions of the picture's size. This file lays it out in pixels. The
//! overlay then draws it, and the window uses the same layout to find the mark under the pointer.
//! Any mark can have text, which is written on a *plate*: a rounded rectangle of a plain colour.

use super::sizes::{drawing_scale, min_font_size};
use crate::content::canvas::drawing::{Drawing, Layer};
use crate::content::canvas::fonts::Face;
use crate::content::canvas::palette::{self, ON_DARK, PLATE, Rgba};
use crate::content::canvas::shapes;
use crate::content::canvas::text::TextStyle;
use crate::content::texels::derive::luminance;
use crate::figure::mark::{Mark, MarkKind};
use crate::figure::schema::Color;
use glam::{UVec2, Vec2, Vec3, vec2};

pub const DEFAULT_MARK_COLOR: Color = Color(palette::rgb(ON_DARK.orange));

/// A mark's text wraps at this fraction of the picture's width.
const MAX_TEXT_WIDTH: f32 = 0.45;

// These lengths are multiples of the font size.
const LINE_HEIGHT: f32 = 1.25;
/// The amount by which a plate is wider and higher than its text.
const PLATE_EXTRA_SIZE: Vec2 = vec2(0.7, 0.25);
/// The start of the first line's baseline, measured from the plate's top left corner.
const TEXT_START: Vec2 = vec2(0.35, 1.1);
const PLATE_CORNER_RADIUS: f32 = 0.25;

/// A mark that is laid out for one size of picture. All positions and lengths are in pixels.
pub struct PlacedMark {
    pub kind: MarkKind,
    /// An arrow points from `from` to `to`. For a box or an ellipse, they are opposite corners.
    pub from: Vec2,
    pub to: Vec2,
    pub line_width: f32,
    /// The style of the text. Its colour is also the colour of the shape.
    pub style: TextStyle,
    pub text_lines: Vec<String>,
    pub plate_corner: Vec2,
    pub plate_size: Vec2,
    picture_size: Vec2,
}

impl PlacedMark {
    pub fn new(mark: &Mark, size: [u32; 2]) -> Self {
        let picture_size = UVec2::from(size).as_vec2();
        let from = mark.from * picture_size;
        let to = mark.to * picture_size;
        let line_width = (8.0 * drawing_scale(size)).max(1.5);

        let style = TextStyle {
            size: (1.35 * min_font_size(size)).max(9.0),
            face: Face::Bold,
            color: mark.color.unwrap_or(DEFAULT_MARK_COLOR).0,
        };
        let text_lines = style.wrap(&mark.text, MAX_TEXT_WIDTH * picture_size.x);
        let plate_size = plate_size_for(&style, &text_lines);

        // The plate is moved if necessary, so that it stays inside the picture.
        let plate_corner = preferred_plate_corner(mark.kind, from, to, plate_size, line_width)
            .min(picture_size - plate_size)
            .max(Vec2::ZERO);
        Self {
            kind: mark.kind,
            from,
            to,
            line_width,
            style,
            text_lines,
            plate_corner,
            plate_size,
            picture_size,
        }
    }

    /// Returns the points along the mark's line. The line of an arrow is only its shaft.
    fn line_points(&self) -> Vec<Vec2> {
        let Self { from, to, .. } = *self;
        match self.kind {
            MarkKind::Arrow => {
                let (shaft_end, _) = shapes::arrow(from, to, self.line_width);
                vec![from, shaft_end]
            }
            MarkKind::Ellipse => (0..=360_u16)
                .step_by(3)
                .map(|degrees| {
                    let on_unit_circle = Vec2::from_angle(f32::from(degrees).to_radians());
                    from.midpoint(to) + on_unit_circle * (to - from) / 2.0
                })
                .collect(),
            MarkKind::Box => vec![from, vec2(to.x, from.y), to, vec2(from.x, to.y), from],
            MarkKind::Text => Vec::new(),
        }
    }

    /// Returns whether a point is on the mark's text or near its line. A point is near if it is
    /// within the line's width plus `tolerance` pixels of the middle of the line.
    pub fn is_hit(&self, point: Vec2, tolerance: f32) -> bool {
        let plate_end = self.plate_corner + self.plate_size;
        let is_on_plate = point == point.clamp(self.plate_corner, plate_end);
        if is_on_plate && !self.text_lines.is_empty() {
            return true;
        }
        self.line_points().array_windows().any(|&[start, end]| {
            distance_to_segment(point, start, end) <= tolerance + self.line_width
        })
    }

    /// Draws the mark on a layer that is just large enough for it.
    pub fn layer(&self) -> Layer {
        let plate_end = self.plate_corner + self.plate_size;
        let (min, max) = shapes::bounding_box([self.from, self.to, self.plate_corner, plate_end]);
        // The margin leaves space for the line's thickness and for an arrow's head.
        let margin = 3.0 * self.line_width;
        let origin = (min - margin).max(Vec2::ZERO).floor();
        let size = ((max + margin).min(self.picture_size) - origin).ceil();

        let mut drawing = Drawing::new(size.as_uvec2().into());
        self.draw_shape(&mut drawing, origin);
        self.draw_text(&mut drawing, origin);
        Layer {
            corner: origin.as_uvec2().into(),
            drawing,
        }
    }

    /// Returns the colour of the line's border and of the plate. It contrasts with the mark's own
    /// colour, so that the mark is visible over any picture.
    pub fn contrasting_color(&self) -> Rgba {
        let linear = Vec3::from(Color(self.style.color).to_linear());
        let is_dark = luminance(linear.extend(1.0)) < 0.12;
        if is_dark { ON_DARK.ink } else { PLATE }
    }

    /// Draws the line and any arrowhead. `origin` is the drawing's position in the picture.
    fn draw_shape(&self, drawing: &mut Drawing, origin: Vec2) {
        let is_arrow = self.kind == MarkKind::Arrow;
        let points = self.line_points().into_iter().map(|point| point - origin);
        let line = shapes::polyline(points, !is_arrow);
        let head = if is_arrow {
            let (_, corners) = shapes::arrow(self.from, self.to, self.line_width);
            shapes::polyline(corners.map(|corner| corner - origin), true)
        } else {
            None
        };

        // Both borders are drawn first, so that no border shows where the shaft meets the head.
        let border_color = self.contrasting_color();
        drawing.stroke(line.clone(), 1.7 * self.line_width, border_color);
        drawing.stroke(head.clone(), 0.7 * self.line_width, border_color);

        let color = palette::opaque(self.style.color);
        drawing.stroke(line, self.line_width, color);
        drawing.fill(head, color);
    }

    /// Draws any text on its plate. `origin` is the drawing's position in the picture.
    fn draw_text(&self, drawing: &mut Drawing, origin: Vec2) {
        if self.text_lines.is_empty() {
            return;
        }

        let corner = self.plate_corner - origin;
        let font_size = self.style.size;
        let rect = [corner.x, corner.y, self.plate_size.x, self.plate_size.y];
        let plate = shapes::rounded_rectangle(rect, PLATE_CORNER_RADIUS * font_size);
        drawing.fill(plate, palette::faded(self.contrasting_color(), 0.92));

        for (row, line) in self.text_lines.iter().enumerate() {
            let start = TEXT_START + vec2(0.0, LINE_HEIGHT * row as f32);
            drawing.text(self.style, line, corner + font_size * start);
        }
    }
}

fn plate_size_for(style: &TextStyle, lines: &[String]) -> Vec2 {
    let text_width = lines
        .iter()
        .map(|line| style.width(line))
        .fold(0.0, f32::max);
    let height_in_font_sizes = LINE_HEIGHT * lines.len() as f32 + PLATE_EXTRA_SIZE.y;
    vec2(
        text_width + style.size * PLATE_EXTRA_SIZE.x,
        style.size * height_in_font_sizes,
    )
}

/// Returns the top left corner of a plate that lies beside a mark without covering it.
fn preferred_plate_corner(
    kind: MarkKind,
    from: Vec2,
    to: Vec2,
    plate_size: Vec2,
    line_width: f32,
) -> Vec2 {
    match kind {
        MarkKind::Text => from,
        // The plate's centre is in line with the arrow, and its edge touches the arrow's tail.
        MarkKind::Arrow => {
            let backwards = (from - to).normalize_or(Vec2::NEG_Y);
            let centre_to_edge = (plate_size / 2.0 / backwards.abs()).min_element();
            from + backwards * centre_to_edge - plate_size / 2.0
        }
        // The plate is centred above the shape, or below it if there is no space above.
        MarkKind::Ellipse | MarkKind::Box => {
            let gap = 1.5 * line_width;
            let above = from.y.min(to.y) - gap - plate_size.y;
            let below = from.y.max(to.y) + gap;
            let top = if above >= 0.0 { above } else { below };
            vec2(from.x.midpoint(to.x) - plate_size.x / 2.0, top)
        }
    }
}

fn distance_to_segment(point: Vec2, start: Vec2, end: Vec2) -> f32 {
    // The nearest point is a fraction t of the way along the segment. The tiny minimum avoids a
    // division by zero when the segment has no length.
    let segment = end - start;
    let t = ((point - start).dot(segment) / segment.length_squared().max(1e-9)).clamp(0.0, 1.0);
    point.distance(start + t * segment)
}
