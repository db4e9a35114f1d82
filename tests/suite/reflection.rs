//! The environment, seen directly and in a mirror.

use crate::support::labs;
use crate::support::truth::{self, Camera, centre};
use glam::DVec3;
use image::RgbImage;
use std::f64::consts::{PI, TAU};

/// A colour for each direction, so that a face that is swapped, turned or flipped shows.
pub fn color_of(direction: DVec3) -> DVec3 {
    direction.normalize() * 0.4 + 0.5
}

/// Its middle lies along -z and its right-hand side towards +x.
pub fn panorama() -> RgbImage {
    truth::picture([1024, 512], |x, y| {
        let (round, down) = ((centre(x, y).x / 1024.0 - 0.5) * TAU, centre(x, y).y / 512.0 * PI);
        color_of(DVec3::new(round.sin() * down.sin(), down.cos(), -round.cos() * down.sin()))
    })
}

#[test]
fn the_sky_shows_each_direction_where_it_belongs() {
    for lab in labs() {
        lab.save("world.png", panorama());
        for target in [[0.0, 0.0, -1.0], [1.0, 0.9, 0.1], [-0.3, -1.0, 1.0]] {
            let camera = Camera::new([0.0; 3], target, 110.0, [96, 64]);
            let drawn = lab.render(&format!("scene=sky environment=world.png {}", camera.arguments()));
            let expected = truth::picture(camera.size, |x, y| color_of(camera.ray(centre(x, y))));
            assert!(truth::largest_difference(&drawn, &expected) <= 3, "{} {target:?}", lab.driver);
        }
    }
}

#[test]
fn a_mirror_ball_shows_all_six_faces_the_right_way_round() {
    let camera = Camera::new([1.0, 0.8, 5.0], [0.0; 3], 24.0, [200, 200]);
    for lab in labs() {
        lab.save("world.png", panorama());
        let drawn = lab.render(&format!(
            "scene=sphere technique=cube-environment environment=world.png {}",
            camera.arguments()
        ));
        let mut faces = std::collections::HashSet::new();
        for (x, y, pixel) in drawn.enumerate_pixels() {
            let ray = camera.ray(centre(x, y)).normalize();
            let nearest = camera.eye - ray * camera.eye.dot(ray);
            if nearest.length() < 0.95 {
                let normal = nearest - ray * (1.0 - nearest.length_squared()).sqrt();
                let bounced = ray - 2.0 * ray.dot(normal) * normal;
                let error = DVec3::from(pixel.0.map(truth::to_linear)) - color_of(bounced);
                assert!(error.abs().max_element() < 0.02, "{} at {x},{y}: {error}", lab.driver);
                let axis = bounced.abs().max_position();
                faces.insert((axis, bounced[axis] > 0.0));
            }
        }
        assert_eq!(faces.len(), 6);
    }
}
