//! The defaults that depend on the scene. Saved figures rely on them: do not change one.

use super::naming;
use super::schema::*;

/// The default of each setting, for a pane with these.
pub fn given(chosen: &Settings) -> Settings {
    let Settings { scene, reflection, .. } = *chosen;
    let mut base = Settings { scene, ..Settings::default() };
    if matches!(&chosen.normal_map, Source::File(path) if naming::has_green_down(path)) {
        base.normal_green = Green::Down;
    }
    // A mirror makes sense only beside what it mirrors.
    if reflection != Reflection::None || matches!(scene, Scene::Room | Scene::Sky) {
        base.backdrop = Backdrop::Environment;
    }
    if scene.is_exact() {
        base.shading = Shading::Unlit;
    }
    let seen_from = |eye, target, fov| Settings { eye, target, fov, ..base.clone() };
    match scene {
        Scene::Room => Settings {
            light_position: [-2.5, 4.4, 3.3],
            light_target: [0.3, 1.0, -0.6],
            light_color: Color([255, 240, 220]),
            light_intensity: 1.3,
            light_fov: 38.0,
            ambient: 0.24,
            shadow: Shadow::Map,
            ..seen_from([2.3, 1.9, 5.0], [0.0, 0.95, -0.3], 36.0)
        },
        Scene::Flat => Settings { light_position: [-1.6, 1.4, 2.0], light_fov: 30.0, ..base },
        Scene::Ground => Settings {
            light_position: [-1.5, 2.0, -1.5],
            light_target: [0.0, 0.0, -3.0],
            light_fov: 40.0,
            ..seen_from([0.1, 1.0, 0.0], [0.1, 0.0, -4.5], 34.0)
        },
        Scene::Sky => seen_from([0.0, 0.0, 0.0], [0.0, 0.2, -1.0], 60.0),
        Scene::Wall => Settings {
            light_position: [-1.6, 1.8, 2.4],
            ..seen_from([1.9, 0.35, 3.3], [0.08, 0.0, 0.0], 38.0)
        },
        Scene::Cube => Settings {
            light_position: [-0.8, 4.6, 5.6],
            light_fov: 19.0,
            ..seen_from([3.7, 2.6, 4.7], [0.0, -0.12, 0.0], 32.0)
        },
        // `fit.rs` places the camera and the light.
        Scene::Mesh => Settings { ambient: 0.42, light_intensity: 0.8, ..base },
        Scene::Sphere => seen_from([0.0, 0.9, 4.1], [0.0, 0.0, 0.0], 34.0),
        Scene::Cylinder => seen_from([0.0, 2.2, 4.9], [0.0, -0.1, 0.0], 34.0),
        Scene::Torus => seen_from([0.0, 2.7, 3.3], [0.0, -0.15, 0.0], 34.0),
    }
}

impl Scene {
    /// Whether each pixel has a known answer: unlit by default, with nothing that spins.
    pub fn is_exact(self) -> bool {
        matches!(self, Self::Flat | Self::Ground | Self::Sky)
    }

    /// The narrowest pane, as width over height, whose default view holds the whole subject.
    pub(super) fn narrowest_aspect(self) -> f32 {
        match self {
            Self::Flat | Self::Ground | Self::Sky => 0.0,
            Self::Room | Self::Mesh => 1.4,
            Self::Torus => 1.2,
            Self::Wall | Self::Cube | Self::Sphere | Self::Cylinder => 1.0,
        }
    }
}
