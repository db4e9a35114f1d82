//! Reads the image of a slide: a picture file, or one page of a PDF. It is shown as it is, with its
//! own shape, and is never used as a texture.

use super::canvas::palette::Rgba;
use super::canvas::picture::{self, Picture};
use super::job::JobContext;
use super::{files, image};
use crate::figure::schema::{ColorSpace, Slot};
use crate::figure::slide_content::SlideImage;
use anyhow::{Context, Result, anyhow, ensure};
use glam::{UVec2, Vec2, Vec3, vec2};
use hayro::hayro_syntax::page::Page;
use hayro::hayro_syntax::{LoadPdfError, Pdf};
use hayro::vello_cpu::color::palette::css::WHITE;
use std::path::Path;
use tiny_skia::{FilterQuality, PixmapPaint, Transform};

const PDF_SIGNATURE: &[u8] = b"%PDF-";

/// A PDF's page has no size in pixels, so it gets the largest that fits in this.
const PDF_ROOM: Vec2 = vec2(1920.0, 1080.0);
/// A larger picture is shrunk to fit in this, unless the user asks for a size.
const PICTURE_ROOM: Vec2 = vec2(3840.0, 2160.0);

pub fn is_pdf(first_bytes: &[u8]) -> bool {
    first_bytes.starts_with(PDF_SIGNATURE)
}

fn is_pdf_file(job: &JobContext, path: &Path) -> Result<bool> {
    Ok(is_pdf(&files::read_start(
        job,
        path,
        PDF_SIGNATURE.len() as u64,
    )?))
}

/// Opens a PDF and passes it to `read`. An error names the file.
fn with_pdf<T>(job: &JobContext, path: &Path, read: impl FnOnce(&Pdf) -> Result<T>) -> Result<T> {
    let bytes = files::read(job, path)?;
    files::decode(job, path, || {
        let pdf = Pdf::new(bytes).map_err(|error| match error {
            LoadPdfError::Decryption(_) => {
                anyhow!("the PDF needs a password; save a copy without one")
            }
            LoadPdfError::Invalid => anyhow!("the PDF is damaged"),
        })?;
        ensure!(!pdf.pages().is_empty(), "the PDF has no pages");
        read(&pdf)
    })
}

pub fn count_pdf_pages(job: &JobContext, path: &Path) -> Result<usize> {
    with_pdf(job, path, |pdf| Ok(pdf.pages().len()))
}

fn find_page<'a>(pdf: &'a Pdf, number: u32) -> Result<&'a Page<'a>> {
    let count = pdf.pages().len();
    let page = pdf.pages().get(number as usize - 1);
    page.with_context(|| format!("there is no page {number}: the PDF has pages 1 to {count}"))
}

/// Returns the largest size in whole pixels that has the given shape and fits in `room`.
fn fitted(shape: Vec2, room: Vec2) -> UVec2 {
    let size = shape * (room / shape).min_element();
    size.round().as_uvec2().max(UVec2::ONE)
}

/// Works like [`fitted`], for sizes in pixels.
pub fn fitted_size(shape: [u32; 2], room: [u32; 2]) -> [u32; 2] {
    fitted(UVec2::from(shape).as_vec2(), UVec2::from(room).as_vec2()).into()
}

/// Returns the image's own width and height, in pixels.
pub fn natural_size(job: &JobContext, slide_image: &SlideImage) -> Result<[u32; 2]> {
    let SlideImage { path, page, .. } = slide_image;
    if is_pdf_file(job, path)? {
        let shape = with_pdf(job, path, |pdf| {
            Ok(find_page(pdf, *page)?.render_dimensions())
        })?;
        return Ok(fitted(shape.into(), PDF_ROOM).into());
    }
    ensure!(
        *page == 1,
        "{} is not a PDF, so it has no page {page}",
        path.display()
    );

    // Only a PNG's header can be trusted: other formats may be rotated or scaled as they are read.
    let size = if files::peek(path, 4) == b"\x89PNG" {
        image::stated_size(job, path)?
    } else {
        image::from_file(job, path, Slot::Color, 0, ColorSpace::Auto)?.size
    };
    let size = UVec2::from(size);
    Ok(size.min(fitted(size.as_vec2(), PICTURE_ROOM)).into())
}

/// Draws the image as large as fits in the middle of a picture of `size`, on `background`.
pub fn draw(
    job: &JobContext,
    slide_image: &SlideImage,
    size: [u32; 2],
    background: Rgba,
) -> Result<Picture> {
    let SlideImage { path, page, .. } = slide_image;
    let room = UVec2::from(size);
    // Rounding may have made the room's shape differ by a pixel, which must not leave a gap.
    let size_for = |shape: Vec2| {
        let size = fitted(shape, room.as_vec2());
        if (room - size.min(room)).max_element() <= 1 {
            room
        } else {
            size
        }
    };

    let image = if is_pdf_file(job, path)? {
        with_pdf(job, path, |pdf| {
            let page = find_page(pdf, *page)?;
            draw_pdf_page(page, size_for(page.render_dimensions().into()))
        })?
    } else {
        let texels = image::from_file(job, path, Slot::Color, 0, ColorSpace::Auto)?;
        let size = size_for(UVec2::from(texels.size).as_vec2());
        let shrunk =
            super::texels::resample::box_filter(&texels, size.min(texels.size.into()).into());
        let white = Vec3::ONE;
        // Transparent parts are put on white, as on paper.
        let opaque = picture::from_fn(shrunk.size, |x, y| {
            let texel = shrunk.get(x, y);
            picture::encode_srgb8(white.lerp(texel.truncate(), texel.w).extend(1.0))
        })?;
        enlarge_smoothly(opaque, size)?
    };

    let mut result = picture::filled(size, background)?;
    let corner = (room - UVec2::new(image.width(), image.height()).min(room)) / 2;
    let sprite = picture::Sprite {
        corner: corner.into(),
        picture: image,
    };
    sprite.draw_onto(&mut result);
    Ok(result)
}

fn enlarge_smoothly(source: Picture, size: UVec2) -> Result<Picture> {
    let scale = size.as_vec2() / UVec2::new(source.width(), source.height()).as_vec2();
    if scale == Vec2::ONE {
        return Ok(source);
    }
    let mut enlarged = picture::blank(size.into())?;
    let paint = PixmapPaint {
        quality: FilterQuality::Bicubic,
        ..PixmapPaint::default()
    };
    let transform = Transform::from_scale(scale.x, scale.y);
    enlarged.draw_pixmap(0, 0, source.as_ref(), &paint, transform, None);
    Ok(enlarged)
}

fn draw_pdf_page<'a>(page: &'a Page<'a>, size: UVec2) -> Result<Picture> {
    // The library rounds the size down, so a little is added to reach a whole number of pixels.
    let scale = (size.as_vec2() + 0.01) / Vec2::from(page.render_dimensions());
    let settings = hayro::PixmapSettings {
        x_scale: scale.x,
        y_scale: scale.y,
        bg_color: WHITE,
    };
    let cache = hayro::RenderCache::new();
    let drawn = hayro::render(
        page,
        &cache,
        &Default::default(),
        &Default::default(),
        &settings,
    );

    let mut result = picture::blank([drawn.width().into(), drawn.height().into()])?;
    result.data_mut().copy_from_slice(drawn.data_as_u8_slice());
    Ok(result)
}
