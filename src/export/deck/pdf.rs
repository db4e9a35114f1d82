//! Writes a deck as a PDF, with lossless pictures, selectable text and a bookmark for each step.
//!
//! A PDF is a set of numbered objects that refer to each other by number. A [`Ref`] is such a
//! number, and `next_id.bump()` hands out a new one. Lengths are in points, as in `src/page/`, but
//! a PDF measures y upwards from the bottom of the page.

use super::pdf_bookmarks;
use super::pdf_fonts::{self, Fonts};
use super::pictures::Pictures;
use super::slides::{DeckInfo, DeckSlide};
use crate::content::canvas::drawing::Element;
use crate::content::canvas::palette::Rgba;
use crate::page::{Area, Page, STANDARD_SIZE};
use anyhow::{Context, Result};
use flate2::Compression;
use flate2::write::ZlibEncoder;
use glam::vec2;
use pdf_writer::types::PageMode;
use pdf_writer::{Content, Filter, Finish, Name, Pdf, Rect, Ref, TextStr};
use std::io::Write;
use std::sync::Arc;

/// The name by which a page's drawing commands refer to that page's picture.
const PICTURE_NAME: Name = Name(b"Picture");

/// Returns the bytes of the PDF file.
pub fn document(info: &DeckInfo, slides: &[DeckSlide]) -> Result<Vec<u8>> {
    let mut pdf = Pdf::new();
    let mut next_id = Ref::new(1);
    let catalog_id = next_id.bump();
    let page_tree_id = next_id.bump();
    let font_dictionary_id = next_id.bump();
    let info_id = next_id.bump();

    let mut fonts = Fonts::default();
    let mut page_ids = Vec::new();
    let mut written: Vec<(&Arc<Pictures>, Ref)> = Vec::new();
    for slide in slides {
        let page_id = next_id.bump();
        let content_id = next_id.bump();
        // The builds of a step often share their picture.
        let mut picture_id = None;
        if let Some(pictures) = &slide.pictures {
            let earlier = written
                .iter()
                .find(|(earlier, _)| Arc::ptr_eq(earlier, pictures));
            let id = match earlier {
                Some((_, id)) => *id,
                None => write_picture(&mut pdf, &mut next_id, pictures)?,
            };
            written.push((pictures, id));
            picture_id = Some(id);
        }
        let content = compress(&page_content(&slide.page, &mut fonts).finish())?;
        pdf.stream(content_id, &content).filter(Filter::FlateDecode);

        let mut page_object = pdf.page(page_id);
        page_object
            .parent(page_tree_id)
            .media_box(Rect::new(0.0, 0.0, STANDARD_SIZE.x, STANDARD_SIZE.y))
            .contents(content_id);
        page_object
            .resources()
            .pair(Name(b"Font"), font_dictionary_id)
            .insert(Name(b"XObject"))
            .dict()
            .pairs(picture_id.map(|id| (PICTURE_NAME, id)));
        page_object.finish();
        page_ids.push(page_id);
    }

    // The fonts are written after the pages, when every glyph that they need is known.
    fonts.write(&mut pdf, &mut next_id, font_dictionary_id);
    let outline_id = pdf_bookmarks::write(&mut pdf, &mut next_id, slides, &page_ids);
    pdf.pages(page_tree_id)
        .count(page_ids.len() as i32)
        .kids(page_ids);
    pdf.catalog(catalog_id)
        .pages(page_tree_id)
        .outlines(outline_id)
        .lang(TextStr(info.language.tag()))
        .page_mode(PageMode::UseOutlines);
    pdf.document_info(info_id)
        .title(TextStr(info.title))
        .producer(TextStr("Texelscope"));
    Ok(pdf.finish())
}

/// Returns the commands that draw one page: its background, its picture and its text.
fn page_content(page: &Page, fonts: &mut Fonts) -> Content {
    let mut content = Content::new();
    set_fill_color(&mut content, page.theme.background);
    content
        .rect(0.0, 0.0, page.size.x, page.size.y)
        .fill_nonzero();

    if let Some(Area { corner, size }) = page.picture {
        // A PDF draws an image in the unit square, so a matrix must scale and move that square.
        let bottom = page.size.y - corner.y - size.y;
        content
            .save_state()
            .transform([size.x, 0.0, 0.0, size.y, corner.x, bottom])
            .x_object(PICTURE_NAME)
            .restore_state();
    }

    for element in page.elements(|_| true) {
        match element {
            Element::Text(line, style, start) => fonts.draw_line(
                &mut content,
                style,
                &line,
                vec2(start.x, page.size.y - start.y),
            ),
            Element::Fill(path, color) => {
                set_fill_color(&mut content, color);
                pdf_fonts::fill_path(&mut content, &path, |point| {
                    vec2(point.x, page.size.y - point.y)
                });
            }
            // A page has no other kind of element.
            _ => {}
        }
    }
    content
}

fn set_fill_color(content: &mut Content, color: Rgba) {
    let [r, g, b, _] = color.map(|channel| f32::from(channel) / 255.0);
    content.set_fill_rgb(r, g, b);
}

/// Writes a still picture with every pixel as it was drawn, and returns its id.
fn write_picture(pdf: &mut Pdf, next_id: &mut Ref, pictures: &Pictures) -> Result<Ref> {
    /// Tells the PDF reader that each row starts with the number of a filter, as in a PNG.
    const PNG_PREDICTOR: i32 = 15;
    /// The index of the byte in which a PNG says whether it has alpha.
    const COLOR_TYPE_INDEX: usize = 25;

    let [width, height] = pictures.size.map(|side| side as i32);
    let mut write_image =
        |data: &[u8], color_space: &[u8], mask_id: Option<Ref>, is_from_png: bool| {
            let id = next_id.bump();
            let mut image = pdf.image_xobject(id, data);
            image
                .width(width)
                .height(height)
                .bits_per_component(8)
                .interpolate(false)
                .filter(Filter::FlateDecode);
            image.color_space_name(Name(color_space));
            if is_from_png {
                image
                    .insert(Name(b"DecodeParms"))
                    .dict()
                    .pair(Name(b"Predictor"), PNG_PREDICTOR)
                    .pair(Name(b"Colors"), 3)
                    .pair(Name(b"Columns"), width);
            }
            if let Some(mask_id) = mask_id {
                image.s_mask(mask_id);
            }
            id
        };

    // A PDF can hold the compressed pixels of an opaque PNG as they are.
    if pictures.still[COLOR_TYPE_INDEX] == png::ColorType::Rgb as u8 {
        return Ok(write_image(
            &pixel_data_of_png(&pictures.still),
            b"DeviceRGB",
            None,
            true,
        ));
    }
    // A PDF image has no alpha channel. Alpha goes in a second, grey image called a soft mask.
    let decoded = image::load_from_memory(&pictures.still)
        .context("cannot decode a step's picture for the PDF")?;
    let alphas: Vec<u8> = decoded.to_rgba8().pixels().map(|pixel| pixel[3]).collect();
    let mask_id = write_image(&compress(&alphas)?, b"DeviceGray", None, false);
    Ok(write_image(
        &compress(&decoded.into_rgb8())?,
        b"DeviceRGB",
        Some(mask_id),
        false,
    ))
}

/// Joins the contents of a PNG's `IDAT` chunks. After the signature, each chunk has its length, its
/// type, its contents and a checksum.
fn pixel_data_of_png(png: &[u8]) -> Vec<u8> {
    const SIGNATURE_BYTES: usize = 8;
    const CHECKSUM_BYTES: usize = 4;

    let mut data = Vec::new();
    let mut rest = &png[SIGNATURE_BYTES..];
    while let Some((&[a, b, c, d, ref kind @ ..], after_header)) = rest.split_first_chunk::<8>() {
        let (contents, after) = after_header.split_at(u32::from_be_bytes([a, b, c, d]) as usize);
        if kind == b"IDAT" {
            data.extend(contents);
        }
        rest = &after[CHECKSUM_BYTES..];
    }
    data
}

fn compress(bytes: &[u8]) -> Result<Vec<u8>> {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::new(3));
    encoder.write_all(bytes)?;
    Ok(encoder.finish()?)
}
