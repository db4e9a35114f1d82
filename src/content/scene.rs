//! What each scene holds, and where it is at a given time.

use super::recipe::Maps;
pub use super::shapes::Shape;
use crate::figure::camera::Camera;
use crate::figure::schema::{Scene, Settings, Source};
use glam::{Mat4, Quat, Vec2, Vec3, vec2, vec3};
use std::f32::consts::FRAC_PI_2;

#[derive(Clone, Debug, PartialEq)]
pub struct Part {
    pub shape: Shape,
    /// Scales all axes alike, or else scales along the shape's own normals.
    pub world_from_object: Mat4,
    pub maps: Maps,
    /// Multiplies the mesh's uv before the pane's own transform does.
    pub tiling: Vec2,
    /// Whether `reflection` applies to it.
    pub mirrors: bool,
}

pub fn parts(settings: &Settings, camera: &Camera, time: f64) -> Vec<Part> {
    let maps = [&settings.texture, &settings.normal_map, &settings.height_map, &settings.roughness_map];
    let own_maps = maps.iter().all(|source| **source == Source::Auto);
    // A shape's own material repeats to suit it. A chosen map goes on once, as its maker expects.
    let object = |shape, material, tiling, world_from_object| Part {
        shape,
        world_from_object,
        maps: Maps::choose(settings, material),
        tiling: if own_maps { tiling } else { Vec2::ONE },
        mirrors: true,
    };
    let spin = Quat::from_rotation_y((time * f64::from(settings.spin) % 360.0).to_radians() as f32);
    let alone = |shape, material, tiling| vec![object(shape, material, tiling, Mat4::from_quat(spin))];
    let square =
        |material, world_from_object| vec![object(Shape::Square, material, Vec2::ONE, world_from_object)];

    match settings.scene {
        Scene::Sky => Vec::new(),
        // These two take their uv from the pixel, so the square need only cover it.
        Scene::Flat => square("uv-grid", Mat4::from_scale(vec3(camera.aspect * 1.5, 1.5, 1.0))),
        Scene::Ground => square("checker", Mat4::from_rotation_x(-FRAC_PI_2)),
        Scene::Wall => square("bricks", Mat4::IDENTITY),
        Scene::Cube => alone(Shape::Cube, "crate", Vec2::ONE),
        Scene::Sphere => alone(Shape::Sphere, "tiles", vec2(6.0, 3.0)),
        Scene::Cylinder => alone(Shape::Cylinder, "bricks", vec2(3.0, 1.0)),
        Scene::Torus => alone(Shape::Torus, "scales", vec2(6.0, 2.0)),
        Scene::Room => {
            let building = |shape, material, metres_per_tile: f32| Part {
                shape,
                world_from_object: Mat4::IDENTITY,
                maps: Maps::choose(&Settings::default(), material),
                tiling: Vec2::splat(metres_per_tile.recip()),
                mirrors: false,
            };
            let placed =
                |scale, turn: Quat, at| Mat4::from_scale_rotation_translation(scale, spin * turn, at);
            let upright = Quat::from_rotation_y(0.05) * Quat::from_rotation_x(FRAC_PI_2);
            vec![
                object(
                    Shape::Sphere,
                    "tiles",
                    vec2(6.0, 3.0),
                    placed(Vec3::splat(0.8), Quat::from_rotation_z(0.2), vec3(0.35, 0.8, 0.35)),
                ),
                object(
                    Shape::Cube,
                    "crate",
                    Vec2::ONE,
                    placed(Vec3::splat(0.5), Quat::from_rotation_y(-0.15), vec3(-1.25, 0.5, 1.15)),
                ),
                object(
                    Shape::Torus,
                    "scales",
                    vec2(6.0, 2.0),
                    placed(Vec3::splat(0.5), upright, vec3(2.05, 0.7, -0.25)),
                ),
                object(
                    Shape::Cylinder,
                    "marble",
                    vec2(2.0, 2.0),
                    placed(vec3(0.36, 1.05, 0.36), Quat::IDENTITY, vec3(-1.75, 1.05, -1.3)),
                ),
                building(Shape::RoomWalls, "bricks", 1.9),
                building(Shape::RoomFloor, "cobbles", 2.0),
            ]
        }
    }
}

/// Where the light is at `time`: it swings about the vertical through its target.
pub fn light_position(settings: &Settings, time: f64) -> Vec3 {
    const SECONDS_PER_SWING: f64 = 8.0;
    let angle =
        settings.light_swing.to_radians() * (time / SECONDS_PER_SWING * std::f64::consts::TAU).sin() as f32;
    let target = Vec3::from(settings.light_target);
    target + Quat::from_rotation_y(angle) * (Vec3::from(settings.light_position) - target)
}
