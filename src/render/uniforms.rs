//! The numbers that shaders get from a pane. `build/glsl.rs` declares them in the same order.

use super::shaders::PaneBlock;
use crate::content::scene;
use crate::figure::camera::Camera;
use crate::figure::schema::*;
use glam::{Vec2, Vec3};

fn bound(settings: &Settings, binding: Binding) -> impl Iterator<Item = [u32; 4]> {
    let keys = Key::ALL.iter().filter(move |key| key.declaration().binding == binding);
    keys.map(|key| {
        let floats = |[x, y, z]: [f32; 3]| [x, y, z, 0.0].map(f32::to_bits);
        match settings.get(*key) {
            Value::Choice(index) => [index as u32, 0, 0, 0],
            Value::Integer(n) => [n as u32, 0, 0, 0],
            Value::Number(n) => floats([n, 0.0, 0.0]),
            Value::Pair([u, v]) => floats([u, v, 0.0]),
            Value::Vector(vector) => floats(vector),
            Value::Color(color) => floats(color.linear()),
            Value::Image(_) | Value::Text(_) => unreachable!("the build script refuses these"),
        }
    })
}

/// The specialization constants. `part` is the one that `shaders/common/part_bits.glsl` describes.
pub fn constants(settings: &Settings, part: u32) -> Vec<u32> {
    // The shaders treat all scenes of meshes alike, so those can share a pipeline.
    let scene = if settings.scene.is_exact() { settings.scene } else { Scene::Room };
    let view = if settings.view.is_shaded() { settings.view } else { View::Final };
    // Only a colour map has anything left to decode.
    let compression = if settings.compressed_map == CompressedMap::Color
        && settings.compression.read_as(Slot::Color) != Slot::Color
    {
        settings.compression
    } else {
        Compression::None
    };
    bound(&Settings { scene, view, compression, ..settings.clone() }, Binding::Constant)
        .map(|words| words[0])
        .chain([part])
        .collect()
}

/// Only the tone mapping matters to the backdrop.
pub fn backdrop_constants(settings: &Settings) -> Vec<u32> {
    constants(&Settings { tone_map: settings.tone_map, ..Settings::default() }, 0)
}

pub fn projector(settings: &Settings, time: f64, aspect: f32) -> Camera {
    Camera {
        eye: scene::light_position(settings, time),
        target: Vec3::from(settings.light_target),
        fov_degrees: settings.light_fov,
        aspect,
    }
}

/// The block `settings`.
pub fn settings_block(settings: &Settings) -> Vec<u8> {
    bound(settings, Binding::Uniform).flatten().flat_map(u32::to_ne_bytes).collect()
}

/// The camera's and the light's part of the block `pane`.
pub fn pane_block(
    settings: &Settings,
    camera: &Camera,
    size: [u32; 2],
    time: f64,
    scene_radius: f32,
) -> PaneBlock {
    // A camera just above the ground must still see the ground under it.
    let near = if settings.scene == Scene::Ground {
        (camera.eye.y.abs() / 20.0).clamp(1e-6, 0.01)
    } else {
        0.01 * scene_radius
    };
    let projector = projector(settings, time, 1.0);
    let mut block = PaneBlock {
        near,
        shadow_near: 0.05 * scene_radius,
        projector_from_world: projector.clip_from_world(near),
        size_pixels: Vec2::from(size.map(|side| side as f32)),
        light_position: projector.eye,
        light_distance: projector.eye.distance(projector.target),
        uv_matrix: settings.uv_matrix().to_cols_array().into(),
        time: time as f32,
        ..PaneBlock::default()
    };
    aim(&mut block, camera);
    block
}

pub fn aim(block: &mut PaneBlock, camera: &Camera) {
    let (right, up) = camera.right_and_up();
    let (right, up) = (right * camera.half_extent().x, up * camera.half_extent().y);
    block.clip_from_world = camera.clip_from_world(block.near);
    block.eye = camera.eye;
    block.corner_ray = camera.forward() - right + up;
    (block.ray_per_x, block.ray_per_y) = (2.0 * right / block.size_pixels.x, -2.0 * up / block.size_pixels.y);
}
