//! What the clock does to the camera and to swept settings.

use super::camera::{self, Camera};
use super::pane::Name;
use super::schema::{Key, Kind, Scene, Settings, Value};
use super::{Figure, MOST_PANES, Pane, UsageError, syntax};
use glam::{Quat, Vec2, Vec3};
use std::path::Path;

/// A setting that goes from one value to another and back in each period.
#[derive(Clone, Debug, PartialEq)]
pub struct Sweep {
    /// Without one, it is for all panes.
    pane: Option<usize>,
    pub key: Key,
    ends: [Value; 2],
}

impl Sweep {
    /// Reads `[N:]KEY=FROM..TO`.
    pub fn parse(typed: &str) -> Result<Self, UsageError> {
        let wrong =
            || UsageError(format!("a sweep is [N:]KEY=FROM..TO, such as lod-bias=-2..2, not {typed:?}"));
        let (name, range) = typed.split_once('=').ok_or_else(wrong)?;
        let (pane, name) = match name.split_once(':') {
            Some((number, name)) => {
                let number =
                    number.trim().parse::<usize>().ok().filter(|number| (1..=MOST_PANES).contains(number));
                (Some(number.ok_or_else(wrong)? - 1), name)
            }
            None => (None, name),
        };
        let key = match Name::find(name)? {
            Name::Setting(key)
                if matches!(
                    key.declaration().kind,
                    Kind::Integer(..) | Kind::Number(..) | Kind::Pair | Kind::Vector
                ) =>
            {
                key
            }
            _ => return Err(UsageError(format!("{} is not a number, so it cannot be swept", name.trim()))),
        };
        let (from, to) = range.split_once("..").ok_or_else(wrong)?;
        let end =
            |typed| syntax::parse(key.declaration().name, key.declaration().kind, typed, Path::new("."));
        Ok(Self { pane, key, ends: [end(from)?, end(to)?] })
    }

    pub fn spell(&self) -> String {
        let [from, to] = self.ends.each_ref().map(|end| syntax::spell(self.key.declaration().kind, end));
        let pane = self.pane.map(|index| format!("{}:", index + 1)).unwrap_or_default();
        format!("{pane}{}={from}..{to}", self.key.declaration().name)
    }

    pub fn reaches(&self, pane: usize) -> bool {
        self.pane.is_none_or(|own| own == pane)
    }

    pub fn value(&self, share: f32) -> Value {
        match self.ends {
            [Value::Integer(from), Value::Integer(to)] => {
                (from + ((to - from) as f32 * share).round() as i32).into()
            }
            [Value::Number(from), Value::Number(to)] => {
                (from + (to - from) * share).clamp(from.min(to), from.max(to)).into()
            }
            [Value::Pair(from), Value::Pair(to)] => Vec2::from(from).lerp(to.into(), share).to_array().into(),
            [Value::Vector(from), Value::Vector(to)] => {
                Vec3::from(from).lerp(to.into(), share).to_array().into()
            }
            _ => self.ends[0].clone(),
        }
    }
}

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
