//! What each scene holds, and where it is at a given time.

use super::material::Material;
use super::model::Model;
pub use super::shapes::{Form, Shape};
use crate::figure::Pane;
use crate::figure::camera::Camera;
use crate::figure::schema::{Key, Projector, Relief, Scene, Settings, Slot, Source, Value};
use glam::{Mat4, Quat, Vec2, Vec3, vec2, vec3};
use std::f32::consts::FRAC_PI_2;

#[derive(Clone, Debug)]
pub struct Part {
    pub form: Form,
    pub world_from_object: Mat4,
    /// Into the cube from -1 to 1, round which the projectors' shapes lie.
    pub unit_from_object: Mat4,
    pub material: Material,
    /// Multiplies the mesh's uv before the pane's own transform does.
    pub tiling: Vec2,
    /// Otherwise it is scenery, which keeps its own maps and coordinates and mirrors nothing.
    pub is_subject: bool,
    /// Settings of its own, for those that the pane has not chosen.
    pub suggestions: Vec<(Key, Value)>,
}

impl Part {
    pub fn scenery(shape: Shape, material: Material, world_from_object: Mat4) -> Self {
        let (unit_from_object, material) =
            (Mat4::from_scale(Vec3::splat(shape.reach().recip())), material.completed());
        Self {
            form: shape.into(),
            world_from_object,
            unit_from_object,
            material,
            tiling: Vec2::ONE,
            is_subject: false,
            suggestions: Vec::new(),
        }
    }

    /// A shape's own material repeats to suit it. A chosen map goes on once, as its maker expects.
    pub fn subject(
        pane: &Pane,
        shape: Shape,
        own: &'static str,
        tiling: Vec2,
        world_from_object: Mat4,
    ) -> Self {
        let settings = pane.settings();
        let maps = [&settings.texture, &settings.normal_map, &settings.height_map, &settings.roughness_map];
        let keeps_own = maps.iter().all(|source| matches!(source, Source::Auto | Source::None))
            && settings.projector == Projector::Mesh;
        let part = Self::scenery(shape, Material::bundled(own).chosen(pane, false), world_from_object);
        Self { tiling: if keeps_own { tiling } else { Vec2::ONE }, is_subject: true, ..part }
    }
}

/// `pane` is as the user chose it, before it was fitted to the model.
pub fn parts(pane: &Pane, camera: &Camera, time: f64, model: Option<&Model>) -> Vec<Part> {
    let settings = pane.settings();
    let object = |shape, material, tiling, world_from_object| {
        Part::subject(pane, shape, material, tiling, world_from_object)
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
        Scene::Mesh => model.map(|model| pieces(pane, model, spin)).unwrap_or_default(),
        Scene::Room => {
            let building = |shape, material, metres_per_tile: f32| Part {
                tiling: Vec2::splat(metres_per_tile.recip()),
                ..Part::scenery(shape, Material::bundled(material), Mat4::IDENTITY)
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

fn pieces(pane: &Pane, model: &Model, spin: Quat) -> Vec<Part> {
    let centred = Mat4::from_translation(-model.fit.centre);
    let part = |piece: &super::model::Piece| {
        let mut suggestions = piece.suggestions.clone();
        let has_relief = [Slot::Normal, Slot::Height].iter().any(|slot| piece.material.map(*slot).is_some());
        suggestions.extend((!has_relief).then(|| (Key::Relief, Relief::None.into())));
        suggestions.extend((!piece.has_uv).then(|| (Key::Projector, Projector::Cube.into())));
        let material = piece.material.chosen(pane, true);
        let own_sampler = material.map(Slot::Color).and_then(|map| map.sampler);
        for (key, mode) in own_sampler
            .iter()
            .flat_map(|sampler| [Key::AddressU, Key::AddressV].into_iter().zip(sampler.address))
        {
            suggestions.push((key, mode.into()));
        }
        Part {
            form: Form::Loaded { mesh: piece.mesh.clone(), has_tangents: piece.has_tangents },
            world_from_object: centred.inverse() * Mat4::from_quat(spin) * centred,
            unit_from_object: Mat4::from_scale(Vec3::splat(model.fit.half_size.max_element().recip()))
                * centred,
            material,
            tiling: Vec2::ONE,
            is_subject: true,
            suggestions,
        }
    };
    model.pieces.iter().map(part).collect()
}

/// Where the light is at `time`: it swings about the vertical through its target.
pub fn light_position(settings: &Settings, time: f64) -> Vec3 {
    const SECONDS_PER_SWING: f64 = 8.0;
    let angle =
        settings.light_swing.to_radians() * (time / SECONDS_PER_SWING * std::f64::consts::TAU).sin() as f32;
    let target = Vec3::from(settings.light_target);
    target + Quat::from_rotation_y(angle) * (Vec3::from(settings.light_position) - target)
}
