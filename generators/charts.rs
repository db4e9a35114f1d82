//! Test patterns, which make it easy to see what a mapping or a filter does to a texture.

use crate::canvas::Canvas;
use crate::color::{encode_srgb, rgb, to_hex};
use crate::fonts::Face;
use crate::text::TextStyle;
use glam::{Vec2, Vec3, vec2};
use image::{DynamicImage, GrayImage, Luma};
use std::f32::consts::PI;

const WHITE: u32 = 0xffffff;

/// A checkerboard of eight by eight squares, with white at the top left.
pub fn checker() -> DynamicImage {
    GrayImage::from_fn(256, 256, |x, y| {
        Luma([if (x / 32 + y / 32) % 2 == 0 { 255 } else { 0 }])
    })
    .into()
}

/// Rings that get steadily finer with their distance from the centre, which show aliasing clearly.
///
/// At the corners one cycle takes two texels, the finest detail that a row of texels can hold. The
/// wave is a cosine in linear light, so a good filter fades it to one even grey.
pub fn zone_plate() -> DynamicImage {
    const SIDE: u32 = 1024;
    let corner_radius = SIDE as f32 / 2.0_f32.sqrt();
    let image = GrayImage::from_fn(SIDE, SIDE, |x, y| {
        let radius = (vec2(x as f32, y as f32) + 0.5 - SIDE as f32 / 2.0).length();
        let phase = PI * radius * radius / (2.0 * corner_radius);
        Luma([encode_srgb(0.5 + 0.5 * phase.cos())])
    });
    image.into()
}

/// A grid of ten by ten numbered cells. The cell marked 37 has u from 0.3 to 0.4, and v from 0.7 to
/// 0.8. The cell at the origin shows the directions of u and v instead of a number.
pub fn uv_grid() -> DynamicImage {
    let mut canvas = Canvas::new(1024, 1024);
    // One unit of the canvas is one cell.
    canvas.transform = tiny_skia::Transform::from_scale(102.4, 102.4);
    canvas.rect([0.0, 0.0, 10.0, 10.0], WHITE);
    for row in 0..10 {
        for column in 0..10 {
            draw_numbered_cell(&mut canvas, column, row);
        }
    }

    canvas.rect([0.012, 0.012, 0.976, 0.976], 0x1c2230);
    draw_axis(&mut canvas, "u", Vec2::X);
    draw_axis(&mut canvas, "v", Vec2::Y);
    canvas.into_rgb().into()
}

/// Each column has its own hue, which darkens downwards. Strong and pale cells alternate.
fn draw_numbered_cell(canvas: &mut Canvas, column: usize, row: usize) {
    const HUES: [u32; 10] = [
        0xd64541, 0xe67e2e, 0xd9a514, 0x7fae2e, 0x2ba368, 0x16a0a8, 0x2e86d1, 0x5564d2, 0x8e55c4,
        0xc8489a,
    ];
    let (x, y) = (column as f32, row as f32);
    let hue = rgb(HUES[column]) * (1.0 - 0.06 * y);
    let (fill_color, text_color) = if (column + row).is_multiple_of(2) {
        (to_hex(hue), WHITE)
    } else {
        let pale = hue.lerp(Vec3::ONE, 0.68 - 0.03 * y);
        (to_hex(pale), to_hex(hue * 0.16))
    };
    canvas.rect([x + 0.012, y + 0.012, 0.976, 0.976], fill_color);
    canvas.label(
        &format!("{column}{row}"),
        [x + 0.5, y + 0.5],
        0.5,
        text_color,
    );
}

/// Draws a named arrow in the cell at the origin. `axis` is either `Vec2::X` or `Vec2::Y`.
fn draw_axis(canvas: &mut Canvas, name: &str, axis: Vec2) {
    let start = Vec2::splat(0.16);
    let across = Vec2::ONE - axis;
    canvas.line(start - axis * 0.025, start + axis * 0.58, 0.05, WHITE);

    let tip = start + axis * 0.76;
    let head_base = start + axis * 0.54;
    canvas.polygon(
        [tip, head_base + across * 0.1, head_base - across * 0.1],
        WHITE,
    );

    let label_centre = start + axis * 0.6 + across * 0.26 - Vec2::Y * 0.03;
    canvas.label(name, label_centre.into(), 0.36, WHITE);
}

const PAGE: &str = "\
A pixel is not a point. It is a small window onto the scene, and through that window it sees a patch \
of the texture. We call the patch its footprint.
Close to the eye, the footprint is smaller than one texel, and the task is to invent a smooth picture \
between the few values that we have. Far away it covers thousands, and the task is to find their \
average without reading them all.
Take too few samples and fine detail turns into false patterns that crawl as the camera moves. Average \
too wide an area and these letters melt into grey. Every filter is a bargain between those two faults \
and the time that it takes.
On a floor the footprint is long and thin. A square is a poor fit for it, which is why the far end of \
this page blurs under a trilinear filter and can still be read under an anisotropic one.";

/// A page of text. A filter that blurs too much makes it hard to read.
pub fn text_page() -> DynamicImage {
    const MARGIN: f32 = 64.0;
    const TEXT_WIDTH: f32 = 896.0;
    const LINE_HEIGHT: f32 = 44.0;
    const PARAGRAPH_GAP: f32 = 22.0;
    let mut canvas = Canvas::new(1024, 1024);
    canvas.rect([0.0, 0.0, 1024.0, 1024.0], 0xfbf8f0);

    let heading = TextStyle {
        size: 68.0,
        face: Face::Bold,
        color: [0x1b, 0x2a, 0x4a],
    };
    heading.draw(&mut canvas.pixels, "What a pixel sees", [MARGIN, 118.0]);
    canvas.rect([MARGIN, 146.0, TEXT_WIDTH, 5.0], 0xc8482e);

    let body = TextStyle {
        size: 30.5,
        face: Face::Regular,
        color: [0x14; 3],
    };
    let mut baseline = 208.0;
    for paragraph in PAGE.lines() {
        for line in body.wrap(paragraph, TEXT_WIDTH) {
            body.draw(&mut canvas.pixels, &line, [MARGIN, baseline]);
            baseline += LINE_HEIGHT;
        }
        baseline += PARAGRAPH_GAP;
    }
    canvas.into_rgb().into()
}
