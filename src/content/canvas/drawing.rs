//! Vector drawings. Every diagram, label and card is a [`Drawing`]: a list of shapes, text and
//! images.
//!
//! Code in `explain/` adds the elements. This module rasterizes them for the screen and for PNG
//! files, and `export/svg.rs` writes the same elements as SVG, where they stay sharp at any size.
//! Positions and lengths are in pixels, from the top left corner, with y pointing down.

use super::fonts::Face;
use super::palette::{self, ON_DARK, PLATE, Rgba};
use super::picture::{self, Picture, Sprite};
use super::shapes;
use super::text::TextStyle;
use crate::content::texels::Texels;
use crate::figure::Rect;
use anyhow::Result;
use glam::{Affine2, UVec2, Vec2};
use tiny_skia::{
    FillRule, LineJoin, Mask, Paint, Path, PixmapPaint, Stroke, StrokeDash, Transform,
};

#[derive(Clone, PartialEq)]
pub enum Element {
    /// The inside of a path, painted in one colour.
    Fill(Path, Rgba),
    /// A line along a path.
    Stroke {
        path: Path,
        width: f32,
        color: Rgba,
        /// The length of each dash and of each gap, or `None` for a solid line.
        dash: Option<f32>,
    },
    /// One line of text, and the position of the left end of its baseline.
    Text(String, TextStyle, Vec2),
    /// A picture that is drawn without scaling, and the position of its top left corner.
    Image(Picture, Vec2),
    /// A group of elements that are visible only inside the path.
    Clipped(Path, Vec<Element>),
}

#[derive(Clone, PartialEq)]
pub struct Drawing {
    pub size: [u32; 2],
    /// The elements from back to front: later ones cover earlier ones.
    pub elements: Vec<Element>,
}

/// A drawing, such as a label, that lies over the rendered scenes, together with its position.
#[derive(Clone, PartialEq)]
pub struct Layer {
    /// The position of the drawing's top left corner in the whole picture.
    pub corner: [u32; 2],
    pub drawing: Drawing,
}

impl Layer {
    pub fn from_picture(corner: [u32; 2], picture: Picture) -> Self {
        Self {
            corner,
            drawing: Drawing {
                size: [picture.width(), picture.height()],
                elements: vec![Element::Image(picture, Vec2::ZERO)],
            },
        }
    }

    pub fn rect(&self) -> Rect {
        Rect::from_corner_and_size(self.corner.into(), self.drawing.size)
    }

    /// Converts the drawing to pixels, keeping its position.
    pub fn rasterize(&self) -> Result<Sprite> {
        Ok(Sprite {
            corner: self.corner,
            picture: self.drawing.rasterize()?,
        })
    }
}

// The functions in `shapes` return `None` for an empty path. The methods below accept that and draw
// nothing, so their callers need no check.
impl Drawing {
    /// Returns an empty drawing, which is at least one pixel wide and high.
    pub fn new(size: [u32; 2]) -> Self {
        Self {
            size: size.map(|side| side.max(1)),
            elements: Vec::new(),
        }
    }

    /// Returns the size as a vector of floats.
    pub fn extent(&self) -> Vec2 {
        UVec2::from(self.size).as_vec2()
    }

    pub fn fill(&mut self, path: Option<Path>, color: Rgba) {
        if let Some(path) = path {
            self.elements.push(Element::Fill(path, color));
        }
    }

    pub fn stroke(&mut self, path: Option<Path>, width: f32, color: Rgba) {
        self.add_stroke(path, width, color, None);
    }

    pub fn dashed_stroke(&mut self, path: Option<Path>, width: f32, color: Rgba) {
        // Dashes grow with the line's width, but stay visible on the thinnest lines.
        let dash_length = 3.5 * width.max(0.5);
        self.add_stroke(path, width, color, Some(dash_length));
    }

    fn add_stroke(&mut self, path: Option<Path>, width: f32, color: Rgba, dash: Option<f32>) {
        if let Some(path) = path {
            self.elements.push(Element::Stroke {
                path,
                width,
                color,
                dash,
            });
        }
    }

    /// Draws a line with a dark border on both sides, so that it is visible over any picture.
    pub fn bordered_stroke(&mut self, path: Option<Path>, width: f32, color: Rgba) {
        self.stroke(path.clone(), 2.0 * width, PLATE);
        self.stroke(path, width, color);
    }

    /// Draws one line of text. `start` is the left end of its baseline.
    pub fn text(&mut self, style: TextStyle, text: &str, start: impl Into<Vec2>) {
        if !text.is_empty() {
            let element = Element::Text(text.into(), style, start.into());
            self.elements.push(element);
        }
    }

    /// Draws a *plate*: a dark, rounded rectangle that makes light text readable over any picture.
    /// `rect` is `[x, y, width, height]`.
    pub fn plate(&mut self, rect: [f32; 4], corner_radius: f32) {
        const OPACITY: f32 = 0.895;
        let shape = shapes::rounded_rectangle(rect, corner_radius);
        self.fill(shape, palette::faded(PLATE, OPACITY));
    }

    /// Draws a short, bold label on a plate whose top left is at `corner`.
    pub fn tag(&mut self, text: &str, corner: Vec2, font_size: f32) {
        // These lengths are multiples of the font size. The baseline is measured from the top.
        const SIDE_PADDING: f32 = 0.3;
        const HEIGHT: f32 = 1.35;
        const BASELINE: f32 = 1.03;
        const CORNER_RADIUS: f32 = 0.25;

        let style = TextStyle {
            size: font_size,
            face: Face::Bold,
            color: palette::rgb(ON_DARK.ink),
        };
        let width = style.width(text) + 2.0 * SIDE_PADDING * font_size;
        let rect = [corner.x, corner.y, width, HEIGHT * font_size];
        self.plate(rect, CORNER_RADIUS * font_size);

        let start = corner + Vec2::new(SIDE_PADDING, BASELINE) * font_size;
        self.text(style, text, start);
    }

    /// Draws a picture without scaling it. Its top left `corner` is rounded to whole pixels.
    pub fn image(&mut self, picture: Picture, corner: Vec2) {
        self.elements.push(Element::Image(picture, corner.round()));
    }

    /// Draws a picture as a parallelogram. `pixel_from_unit` maps the picture, taken as the unit
    /// square, to its place in the drawing.
    pub fn sheared_image(&mut self, image: &Picture, pixel_from_unit: Affine2) -> Result<()> {
        // An element cannot be transformed, so we shear the image into a new picture that is just
        // large enough for the parallelogram.
        let corners = [Vec2::ZERO, Vec2::X, Vec2::Y, Vec2::ONE]
            .map(|corner| pixel_from_unit.transform_point2(corner));
        let (min, max) = shapes::bounding_box(corners);
        let top_left = min.floor();
        let size = (max - top_left).ceil().max(Vec2::ONE).as_uvec2();
        let mut sheared = picture::blank(size.into())?;

        let unit_from_image = Affine2::from_scale(size_of_picture(image).recip());
        let sheared_from_image =
            Affine2::from_translation(-top_left) * pixel_from_unit * unit_from_image;
        let [a, b, c, d, x, y] = sheared_from_image.to_cols_array();
        let transform = Transform::from_row(a, b, c, d, x, y);
        let paint = PixmapPaint {
            quality: tiny_skia::FilterQuality::Bilinear,
            ..PixmapPaint::default()
        };
        sheared.draw_pixmap(0, 0, image.as_ref(), &paint, transform, None);

        self.image(sheared, top_left);
        Ok(())
    }

    /// Draws a texture at the given size. Its texels are averaged if it must shrink, and appear as
    /// blocks if it must grow.
    pub fn texture(&mut self, image: &Texels, corner: Vec2, size: Vec2) -> Result<()> {
        let picture = picture::from_texels(image, size.round().as_uvec2().max(UVec2::ONE))?;
        self.image(picture, corner);
        Ok(())
    }

    /// Clips the elements from `first_index` onwards, so that they are visible only inside
    /// `boundary`. An empty boundary removes them.
    pub fn clip_from(&mut self, first_index: usize, boundary: Option<Path>) {
        let clipped = self.elements.split_off(first_index);
        if let Some(boundary) = boundary {
            self.elements.push(Element::Clipped(boundary, clipped));
        }
    }

    /// Adds another drawing with its top left at `corner`, clipped to that drawing's own size.
    pub fn add_drawing(&mut self, other: Self, corner: Vec2) {
        let corner = corner.round();
        let boundary = shapes::rectangle(corner, other.extent());
        let first_index = self.elements.len();
        self.elements
            .extend(transform_all(other.elements, 1.0, corner));
        self.clip_from(first_index, boundary);
    }

    /// Converts the drawing to pixels, on a transparent background.
    pub fn rasterize(&self) -> Result<Picture> {
        let mut picture = picture::blank(self.size)?;
        for element in &self.elements {
            element.draw(&mut picture, Vec2::ZERO)?;
        }
        Ok(picture)
    }
}

/// Scales elements about the origin, and then moves them by `offset`.
pub fn transform_all(elements: Vec<Element>, scale: f32, offset: Vec2) -> Vec<Element> {
    elements
        .into_iter()
        .filter_map(|element| element.transformed(scale, offset))
        .collect()
}

impl Element {
    /// Returns the element scaled about the origin and then moved by `offset`, or `None` if its path
    /// would no longer be finite. An image is moved, but keeps its size.
    fn transformed(self, scale: f32, offset: Vec2) -> Option<Self> {
        let matrix = Transform::from_row(scale, 0.0, 0.0, scale, offset.x, offset.y);
        let transform = |path: Path| path.transform(matrix);
        Some(match self {
            Self::Fill(path, color) => Self::Fill(transform(path)?, color),
            Self::Stroke {
                path,
                width,
                color,
                dash,
            } => Self::Stroke {
                path: transform(path)?,
                width: scale * width,
                color,
                dash: dash.map(|length| scale * length),
            },
            Self::Text(text, style, start) => {
                let size = scale * style.size;
                Self::Text(text, TextStyle { size, ..style }, scale * start + offset)
            }
            Self::Image(picture, corner) => Self::Image(picture, scale * corner + offset),
            Self::Clipped(boundary, elements) => {
                Self::Clipped(transform(boundary)?, transform_all(elements, scale, offset))
            }
        })
    }

    /// Draws the element onto `target`, whose top left corner is at `origin` in the drawing.
    fn draw(&self, target: &mut Picture, origin: Vec2) -> Result<()> {
        let transform = target_from_drawing(origin);
        match self {
            Self::Fill(path, color) => {
                let paint = solid_paint(*color);
                target.fill_path(path, &paint, FillRule::Winding, transform, None);
            }
            Self::Stroke {
                path,
                width,
                color,
                dash,
            } => {
                let stroke = Stroke {
                    width: *width,
                    line_join: LineJoin::Round,
                    dash: dash.and_then(|length| StrokeDash::new(vec![length; 2], 0.0)),
                    ..Stroke::default()
                };
                target.stroke_path(path, &solid_paint(*color), &stroke, transform, None);
            }
            Self::Text(text, style, start) => style.draw(target, text, (*start - origin).into()),
            Self::Image(image, corner) => blend_onto(target, image, *corner - origin),
            Self::Clipped(boundary, elements) => draw_clipped(target, origin, boundary, elements)?,
        }
        Ok(())
    }
}

/// Draws `elements` on a temporary picture, erases what lies outside `boundary`, and blends the
/// rest onto `target`. The top left corner of `target` is at `origin` in the drawing.
fn draw_clipped(
    target: &mut Picture,
    origin: Vec2,
    boundary: &Path,
    elements: &[Element],
) -> Result<()> {
    // The temporary picture covers only the part of the boundary's box that is on the target.
    let bounds = boundary.bounds();
    let top_left = Vec2::new(bounds.left(), bounds.top()).floor().max(origin);
    let bottom_right = Vec2::new(bounds.right(), bounds.bottom())
        .ceil()
        .min(origin + size_of_picture(target));
    let size = (bottom_right - top_left).as_uvec2();
    let Some(mut mask) = Mask::new(size.x, size.y) else {
        // The size is zero, so nothing is visible.
        return Ok(());
    };

    let mut group = picture::blank(size.into())?;
    for element in elements {
        element.draw(&mut group, top_left)?;
    }

    let anti_alias = true;
    let transform = target_from_drawing(top_left);
    mask.fill_path(boundary, FillRule::Winding, anti_alias, transform);
    group.apply_mask(&mask);
    blend_onto(target, &group, top_left - origin);
    Ok(())
}

/// Returns the transform from the drawing to a picture whose top left corner is at `origin`.
fn target_from_drawing(origin: Vec2) -> Transform {
    Transform::from_translate(-origin.x, -origin.y)
}

fn size_of_picture(picture: &Picture) -> Vec2 {
    UVec2::new(picture.width(), picture.height()).as_vec2()
}

fn solid_paint([r, g, b, a]: Rgba) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color_rgba8(r, g, b, a);
    paint
}

fn blend_onto(target: &mut Picture, picture: &Picture, corner: Vec2) {
    target.draw_pixmap(
        corner.x as i32,
        corner.y as i32,
        picture.as_ref(),
        &PixmapPaint::default(),
        Transform::identity(),
        None,
    );
}
