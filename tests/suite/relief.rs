//! Normal mapping and parallax occlusion mapping.

use crate::support::labs;
use crate::support::truth::{Camera, centre};
use glam::{DVec2, DVec3};
use image::{ImageBuffer, Luma, Rgb, RgbImage};
use std::f64::consts::TAU;

/// A dome in the middle of the image, with green up.
fn dome() -> RgbImage {
    RgbImage::from_fn(64, 64, |x, y| {
        let from_middle = (centre(x, y) - 32.0) / 28.0;
        let tilt = if from_middle.length() < 0.9 { from_middle } else { DVec2::ZERO };
        let normal = DVec3::new(tilt.x, -tilt.y, (1.0 - tilt.length_squared()).sqrt());
        Rgb(normal.to_array().map(|part| (127.5 + 127.5 * part).round() as u8))
    })
}

#[test]
fn a_bump_is_lit_on_the_side_that_faces_the_light() {
    let sides = [(16, 32), (48, 32), (32, 16), (32, 48)];
    for lab in labs() {
        lab.save("white.png", RgbImage::from_pixel(1, 1, Rgb([200; 3])));
        lab.save("dome.png", dome());
        let bump = |x, y| {
            Luma([(65535.0 * (1.0 - ((centre(x, y) - 32.0) / 28.0).length_squared()).max(0.0)) as u16])
        };
        lab.save("heights.png", ImageBuffer::from_fn(64, 64, bump));
        // However the texture is turned or flipped, a dome stays a dome.
        for map in [
            "normal-map=dome.png",
            "normal-map=dome.png uv-rotation=90",
            "normal-map=dome.png uv-scale=-1,1",
            "normal-map=dome.png address=mirror uv-offset=1",
            "height-map=heights.png normal-strength=4",
        ] {
            let settings =
                format!("scene=wall eye=0,0,4 target=0,0,0 fov=28 texture=white.png relief=normal {map}");
            let drawn = lab.compare("light-position=-30,0,20;30,0,20;0,30,20;0,-30,20", [64, 64], &settings);
            for (lit, drawn) in drawn.iter().enumerate() {
                let (near, far) = (drawn[sides[lit]][1], drawn[sides[lit ^ 1]][1]);
                assert!(
                    near > far.saturating_add(50),
                    "{} {map}, light {lit}: {near} against {far}",
                    lab.driver
                );
            }
        }
    }
}

pub fn hills(uv: DVec2) -> f64 {
    0.5 + 0.3 * (3.0 * TAU * uv.x).sin() * (2.0 * TAU * uv.y).cos() + 0.15 * (5.0 * TAU * (uv.x + uv.y)).sin()
}

/// Where a pixel's ray first meets the hills under the ground, in very small steps.
pub fn ray_cast(camera: &Camera, pixel: DVec2, depth: f64) -> DVec2 {
    let ray = camera.ray(pixel);
    let at = |down: f64| camera.on_ground(pixel) + DVec2::new(ray.x, ray.z) / -ray.y * down * depth;
    at((0..=1000).map(|step| f64::from(step) / 1000.0).find(|down| 1.0 - down <= hills(at(*down))).unwrap())
}

#[test]
fn parallax_occlusion_shows_the_texel_that_a_ray_march_hits() {
    const SIDE: u32 = 256;
    let camera = Camera::new([0.3, 0.35, 0.9], [0.5, 0.0, 0.3], 12.0, [160, 120]);
    let hits: Vec<_> =
        (0..160 * 120).map(|index| ray_cast(&camera, centre(index % 160, index / 160), 0.08)).collect();
    for lab in labs() {
        lab.save(
            "heights.png",
            ImageBuffer::from_fn(SIDE, SIDE, |x, y| {
                Luma([(hills(centre(x, y) / f64::from(SIDE)) * 65535.0) as u16])
            }),
        );
        lab.save("where.png", RgbImage::from_fn(SIDE, SIDE, |x, y| Rgb([x as u8, y as u8, 0])));
        let settings = format!(
            "scene=ground texture=where.png height-map=heights.png filter=nearest relief-depth=0.08 {}",
            camera.settings()
        );
        let share_right = |drawn: &RgbImage| {
            let is_right = |(pixel, hit): &(&Rgb<u8>, &DVec2)| {
                let off = (centre(pixel[0].into(), pixel[1].into()) - **hit * 256.0 + 128.0)
                    .rem_euclid(DVec2::splat(256.0))
                    - 128.0;
                off.abs().max_element() <= 1.0
            };
            drawn.pixels().zip(&hits).filter(is_right).count() as f64 / hits.len() as f64
        };
        let drawn = lab.compare("relief=none,occlusion", camera.size, &settings);
        let (flat, marched) = (share_right(&drawn[0]), share_right(&drawn[1]));
        assert!(flat < 0.05 && marched >= 0.99, "{}: {flat} {marched}", lab.driver);
    }
}
