//! Saves a figure as SVG, so that its labels, marks and diagrams stay sharp at any size.
//!
//! Everything is first gathered into one [`Drawing`], a list of vector elements. A pane that the
//! GPU drew becomes an embedded PNG in that list. Each element is then written as SVG markup.
//! Coordinates are in pixels from the top left, in the drawing and in the SVG alike.

use super::whole_slide::WholeSlide;
use super::xml::escaped;
use super::{Still, atomic};
use crate::content::canvas::drawing::{Drawing, Element};
use crate::content::canvas::palette::{self, Rgba};
use crate::content::canvas::picture::{self, Picture};
use crate::content::canvas::shapes;
use crate::content::canvas::text::TextStyle;
use crate::explain::{Slide, caption, overlay};
use crate::figure::Figure;
use crate::render::Renderer;
use anyhow::Result;
use base64::Engine;
use glam::{UVec2, Vec2};
use std::io::Write;
use std::path::Path;
use tiny_skia::PathSegment;

/// Draws the figure and saves it at `path`. The returned picture has the panes but no overlays.
pub fn save(renderer: &mut Renderer, figure: &Figure, path: &Path) -> Result<Still> {
    let size = figure.size_or_default();
    let (still, drawing) = if figure.is_saved_as_slide() {
        let slide = WholeSlide::new(figure, size);
        let (mut still, picture) =
            draw_picture(renderer, &slide.picture, slide.picture.size_or_default())?;
        let drawing = slide.draw(picture);
        still.slide.warnings.extend(slide.page.warnings);
        (still, drawing)
    } else {
        let (still, mut drawing) = draw_picture(renderer, &figure.picture_only(), size)?;
        let picture_size = drawing.size;
        if let Some(caption) = caption::for_saved_picture(figure, picture_size) {
            drawing.size[1] += caption.size[1];
            drawing.add_drawing(caption, Vec2::Y * picture_size[1] as f32);
        }
        (still, drawing)
    };
    atomic::deliver(path, |file| write_document(file, &drawing, figure))?;
    Ok(still)
}

/// Draws the panes and their overlays.
fn draw_picture(
    renderer: &mut Renderer,
    figure: &Figure,
    size: [u32; 2],
) -> Result<(Still, Drawing)> {
    let slide = Slide::new(renderer, figure, size)?;
    let still = Still::draw_panes(renderer, slide)?;
    let mut drawing = drawing_of_panes(&still, figure)?;
    for layer in overlay::layers(renderer, figure, &still.slide)? {
        drawing.add_drawing(layer.drawing, UVec2::from(layer.corner).as_vec2());
    }
    Ok((still, drawing))
}

/// Returns a drawing of the background and the panes. A diagram stays as vectors, and any other
/// pane is cut out of the still's picture.
fn drawing_of_panes(still: &Still, figure: &Figure) -> Result<Drawing> {
    let frame = &still.slide.frame;
    let mut drawing = Drawing::new(frame.size);
    if !figure.has_transparent_backdrop() {
        let (_, first_pane) = &frame.panes[0];
        let background = shapes::rectangle(Vec2::ZERO, drawing.extent());
        drawing.fill(background, first_pane.background_color());
    }

    for ((placement, _), diagram) in frame.panes.iter().zip(&still.slide.sheets) {
        if placement.shown.is_empty() {
            continue;
        }
        let corner = placement.shown.top_left().as_vec2();
        match diagram {
            Some(diagram) => {
                // In the split layout, a pane shows only a strip of its diagram.
                let first_element = drawing.elements.len();
                let shown_size = UVec2::from(placement.shown.size()).as_vec2();
                drawing.add_drawing(diagram.drawing.clone(), placement.view.top_left().as_vec2());
                drawing.clip_from(first_element, shapes::rectangle(corner, shown_size));
            }
            None => {
                // Enlarging by a factor of 1 only copies the pane's rectangle.
                let pane_picture = picture::enlarged(&still.picture, 1, placement.shown)?;
                drawing.image(pane_picture, corner);
            }
        }
    }
    Ok(drawing)
}

fn write_document(file: &mut dyn Write, drawing: &Drawing, figure: &Figure) -> Result<()> {
    let [width, height] = drawing.size;
    writeln!(
        file,
        r#"<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink""#
    )?;
    writeln!(
        file,
        r#" width="{width}" height="{height}" viewBox="0 0 {width} {height}" stroke-linejoin="round""#
    )?;
    writeln!(file, r#" font-family="sans-serif" xml:space="preserve">"#)?;
    writeln!(
        file,
        "<title>{}</title><desc>{}</desc>",
        escaped(&figure.title),
        escaped(&figure.caption)
    )?;
    write_elements(file, &drawing.elements, &mut 0)?;
    Ok(writeln!(file, "</svg>")?)
}

/// `clip_count` counts the clip paths in the document so far, so that each gets a different id.
fn write_elements(
    file: &mut dyn Write,
    elements: &[Element],
    clip_count: &mut usize,
) -> Result<()> {
    for element in elements {
        match element {
            Element::Fill(path, color) => write_fill(file, &path_data(path), *color)?,
            Element::Stroke {
                path,
                width,
                color,
                dash,
            } => {
                let path = path_data(path);
                let paint = paint_attributes("stroke", *color);
                let dash = match dash {
                    Some(length) => format!(r#" stroke-dasharray="{length:.2}""#),
                    None => String::new(),
                };
                writeln!(
                    file,
                    r#"<path d="{path}" fill="none" {paint} stroke-width="{width:.2}"{dash}/>"#
                )?;
            }
            Element::Text(text, style, start) => write_text(file, text, style, *start)?,
            Element::Image(picture, corner) => write_image(file, picture, *corner)?,
            Element::Clipped(boundary, clipped_elements) => {
                *clip_count += 1;
                writeln!(
                    file,
                    r#"<clipPath id="clip{clip_count}"><path d="{}"/></clipPath>"#,
                    path_data(boundary)
                )?;
                writeln!(file, r#"<g clip-path="url(#clip{clip_count})">"#)?;
                write_elements(file, clipped_elements, clip_count)?;
                writeln!(file, "</g>")?;
            }
        }
    }
    Ok(())
}

fn write_fill(file: &mut dyn Write, path_data: &str, color: Rgba) -> Result<()> {
    let paint = paint_attributes("fill", color);
    Ok(writeln!(file, r#"<path d="{path_data}" {paint}/>"#)?)
}

/// Writes one line of text, whose baseline begins at `start`.
///
/// The letters are written as outlines, so the viewer needs no font. The same words lie on top as
/// invisible text, so that they can be searched and copied.
fn write_text(file: &mut dyn Write, text: &str, style: &TextStyle, start: Vec2) -> Result<()> {
    let outlines = style.outlines(text, start.into());
    let glyph_paths: String = outlines.iter().map(path_data).collect();
    write_fill(file, &glyph_paths, palette::opaque(style.color))?;

    let Vec2 { x, y } = start;
    let size = style.size;
    let length = style.width(text);
    write!(
        file,
        r#"<text x="{x:.2}" y="{y:.0}" font-size="{size:.2}" textLength="{length:.2}" "#
    )?;
    Ok(writeln!(
        file,
        r#"fill-opacity="0">{}</text>"#,
        escaped(text)
    )?)
}

fn write_image(file: &mut dyn Write, picture: &Picture, corner: Vec2) -> Result<()> {
    write!(
        file,
        r#"<image x="{}" y="{}" width="{}" height="{}" "#,
        corner.x,
        corner.y,
        picture.width(),
        picture.height()
    )?;
    // Enlarged pixels should be squares, not a blur. Editors obey the attribute, and browsers obey
    // the style.
    write!(
        file,
        r#"image-rendering="optimizeSpeed" style="image-rendering:pixelated" "#
    )?;
    writeln!(
        file,
        r#"xlink:href="data:image/png;base64,{}"/>"#,
        base64_png(picture)?
    )?;
    Ok(())
}

/// Returns the attributes that give `property`, which is "fill" or "stroke", a colour and opacity.
pub(super) fn paint_attributes(property: &str, [r, g, b, a]: Rgba) -> String {
    let opacity = if a < 255 {
        format!(r#" {property}-opacity="{:.3}""#, f32::from(a) / 255.0)
    } else {
        String::new()
    };
    format!(r##"{property}="#{r:02x}{g:02x}{b:02x}"{opacity}"##)
}

/// Returns the `d` attribute of a `<path>`: a command letter for each segment, then its points.
pub(super) fn path_data(path: &tiny_skia::Path) -> String {
    let mut data = String::new();
    for segment in path.segments() {
        let (command, points) = match segment {
            PathSegment::MoveTo(end) => ('M', vec![end]),
            PathSegment::LineTo(end) => ('L', vec![end]),
            PathSegment::QuadTo(control, end) => ('Q', vec![control, end]),
            PathSegment::CubicTo(first, second, end) => ('C', vec![first, second, end]),
            PathSegment::Close => ('Z', Vec::new()),
        };
        data.push(command);
        for point in points {
            data += &format!("{:.2} {:.2} ", point.x, point.y);
        }
    }
    data
}

fn base64_png(picture: &Picture) -> Result<String> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, picture.width(), picture.height());
    encoder.set_color(png::ColorType::Rgba);
    encoder.set_compression(png::Compression::Fast);
    encoder
        .write_header()?
        .write_image_data(&picture::file_bytes(picture.pixels(), true))?;
    Ok(base64::engine::general_purpose::STANDARD.encode(bytes))
}
