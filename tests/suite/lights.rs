//! The point light, the projector and shadows.

use crate::support::labs;
use crate::support::truth::{self, Camera, centre};
use glam::DVec3;
use image::{Rgb, RgbImage};

#[test]
fn the_projector_lights_its_frustum_the_right_way_round_and_nothing_behind() {
    // It looks along the ground, so its backward frustum meets the ground too.
    let (light, aim) = (DVec3::new(0.0, 0.5, 0.0), DVec3::new(0.0, 0.4, -2.0));
    let forward = (aim - light).normalize();
    let (right, up) = (DVec3::X, DVec3::X.cross(forward));
    let camera = Camera::new([0.0, 9.0, 0.5], [0.0; 3], 50.0, [200, 200]);
    for lab in labs() {
        lab.save("white.png", RgbImage::from_pixel(1, 1, Rgb([255; 3])));
        lab.save(
            "slide.png",
            RgbImage::from_fn(64, 32, |x, _| Rgb(if x < 32 { [255, 0, 0] } else { [0, 255, 0] })),
        );
        let drawn = lab.render(&format!(
            "scene=ground shading=phong texture=white.png technique=projected-light slide=slide.png ambient=0 light-intensity=5 \
             light-position=0,0.5,0 light-target=0,0.4,-2 light-fov=50 {}",
            camera.arguments()
        ));
        let (mut lit, mut behind) = (0, 0);
        for (x, y, pixel) in drawn.enumerate_pixels() {
            let ground = camera.on_ground(centre(x, y));
            let from_light = DVec3::new(ground.x, 0.0, ground.y) - light;
            let along = from_light.dot(forward);
            let [across, high] =
                [right / 2.0, up].map(|axis| from_light.dot(axis) / along / 25_f64.to_radians().tan());
            let reach = across.abs().max(high.abs());
            if along <= 0.0 || reach > 1.0 {
                assert_eq!(pixel.0, [0; 3], "{} at {x},{y}", lab.driver);
                behind += usize::from(reach < 1.0);
            } else if reach < 0.9 && across.abs() > 0.2 {
                let [own, other] = if across < 0.0 { [pixel[0], pixel[1]] } else { [pixel[1], pixel[0]] };
                assert!(own > 30 && other < own / 3, "{} at {x},{y}: {pixel:?}", lab.driver);
                lit += 1;
            }
        }
        assert!(lit > 1000 && behind > 1000, "{lit} {behind}");
    }
}

#[test]
fn a_matt_floor_follows_the_cosine_and_the_inverse_square() {
    let camera = Camera::new([0.0, 3.0, 3.0], [0.0; 3], 40.0, [64, 64]);
    for lab in labs() {
        lab.save("grey.png", RgbImage::from_pixel(1, 1, Rgb([188; 3])));
        lab.save("matt.png", RgbImage::from_pixel(1, 1, Rgb([255; 3])));
        let drawn = lab.render(&format!(
            "scene=ground shading=phong texture=grey.png roughness-map=matt.png ambient=0 light-intensity=1 light-position=0,1,0 light-target=0,0,0 {}",
            camera.arguments()
        ));
        // A wholly rough surface spreads its 4% of specular reflection evenly.
        let expected = truth::picture(camera.size, |x, y| {
            DVec3::splat(
                (truth::to_linear(188) + 0.04)
                    / (1.0 + camera.on_ground(centre(x, y)).length_squared()).powf(1.5),
            )
        });
        assert!(truth::largest_difference(&drawn, &expected) <= 1, "{}", lab.driver);
    }
}
