//! What the clock does to the camera and to swept settings.

use super::camera::{self, Camera};
use super::schema::{Key, Scene, Settings};
use super::{Figure, Pane};
use glam::Quat;

/// From 0 to 1 and back in each period, slowing at both ends.
fn there_and_back(settings: &Settings, time: f64) -> f32 {
    (0.5 - 0.5 * (time / f64::from(settings.period) * std::f64::consts::TAU).cos()) as f32
}

impl Figure {
    /// With each swept setting at its value for the figure's time.
    pub fn swept(&self) -> Self {
        let mut figure = self.clone();
        for (index, pane) in figure.panes.iter_mut().enumerate() {
            for sweep in self.sweeps.iter().filter(|sweep| sweep.reaches(index)) {
                pane.set(sweep.key, sweep.value(there_and_back(&pane.settings(), self.time)));
            }
        }
        figure
    }

    /// Whether the picture depends on the clock.
    pub fn moves(&self) -> bool {
        !self.sweeps.is_empty() || self.panes.iter().map(Pane::settings).any(|settings| settings.moves())
    }
}

impl Settings {
    fn moves(&self) -> bool {
        let rates = [
            (Key::Spin, self.spin != 0.0),
            (Key::Orbit, self.orbit != 0.0),
            (Key::Dolly, self.dolly != 1.0),
            (Key::LightSwing, self.light_swing != 0.0),
            (Key::UvVelocity, self.uv_velocity != [0.0; 2]),
            (Key::Accumulate, true),
            (Key::Age, true),
        ];
        rates.into_iter().any(|(key, is_on)| is_on && self.has_effect(key))
    }
}

impl Camera {
    /// Where the pane's orbit and dolly have taken it. In the sky it turns where it stands.
    pub fn moved(self, settings: &Settings, time: f64) -> Self {
        let turn = Quat::from_rotation_y((time * f64::from(settings.orbit) % 360.0).to_radians() as f32);
        let factor = settings.dolly.powf(there_and_back(settings, time));
        match settings.scene {
            _ if turn == Quat::IDENTITY && factor == 1.0 => self,
            Scene::Flat => self,
            Scene::Sky => Self { target: self.eye + turn * (self.target - self.eye), ..self },
            _ => Self {
                eye: camera::dolly(self.target + turn * (self.eye - self.target), self.target, factor),
                ..self
            },
        }
    }
}
