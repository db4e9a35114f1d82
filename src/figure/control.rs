//! A control is a slider or a switch on a slide, which changes one setting during a lecture.
//!
//! `lod-bias=-2..2` is a slider, and `filter=nearest,trilinear` is a switch. A control that starts
//! with a number, as in `2:lod-bias=-2..2`, changes only that pane.

use super::assignment::Assignment;
use super::pane::SettingName;
use super::schema::{Key, Kind, Value};
use super::sweep::Sweep;
use super::{Figure, Pane, UsageError, syntax};
use glam::Vec3;

/// The most values that fit in a switch.
pub const MAX_SWITCH_VALUES: usize = 8;

#[derive(Clone, Debug, PartialEq)]
pub enum Control {
    /// A slider has the same two ends as a sweep, but the user moves it.
    Slider(Sweep),
    /// A switch has at least two assignments, all of the same setting.
    Switch(Vec<Assignment>),
}

impl Control {
    pub fn parse(typed: &str) -> Result<Self, UsageError> {
        let malformed = || {
            UsageError(format!(
                "a control must be a slider, such as lod-bias=-2..2, or a switch with 2 to \
                 {MAX_SWITCH_VALUES} values, such as filter=nearest,trilinear, not {typed:?}"
            ))
        };
        let (target, values) = typed.split_once('=').ok_or_else(malformed)?;
        if values.contains("..") {
            return Sweep::parse(typed).map(Self::Slider);
        }

        // Values that contain commas, such as positions, are separated by semicolons.
        let separator = if values.contains(';') { ';' } else { ',' };
        if !(2..=MAX_SWITCH_VALUES).contains(&values.split(separator).count()) {
            return Err(malformed());
        }
        let values = values.split(separator);
        let assignments = values.map(|value| Assignment::parse(target, value));
        assignments.collect::<Result<_, _>>().map(Self::Switch)
    }

    /// Returns the text that [`Self::parse`] reads back as this control.
    pub fn to_text(&self) -> String {
        match self {
            Self::Slider(range) => range.to_text(),
            Self::Switch(assignments) => {
                let values: Vec<_> = assignments.iter().map(|each| each.typed.as_str()).collect();
                let has_comma = values.iter().any(|value| value.contains(','));
                let values = values.join(if has_comma { ";" } else { "," });
                format!("{}={values}", assignments[0].target())
            }
        }
    }

    /// Returns the index of the pane that the control changes, or `None` for every pane.
    pub fn pane(&self) -> Option<usize> {
        match self {
            Self::Slider(range) => range.pane(),
            Self::Switch(assignments) => assignments[0].pane,
        }
    }

    /// Works like [`Assignment::renumbered`].
    pub(super) fn renumbered(self, new_index: impl Fn(usize) -> Option<usize>) -> Option<Self> {
        match self {
            Self::Slider(range) => range.renumbered(new_index).map(Self::Slider),
            Self::Switch(assignments) => {
                let assignments = assignments
                    .into_iter()
                    .map(|each| each.renumbered(&new_index));
                assignments.collect::<Option<_>>().map(Self::Switch)
            }
        }
    }

    /// Returns the setting's name for a reader, such as "LOD bias".
    pub fn title(&self) -> String {
        let name = match self {
            Self::Slider(range) => range.key.declaration().name,
            Self::Switch(assignments) => assignments[0].name,
        };
        let title = match SettingName::find(name) {
            Ok(SettingName::Setting(key)) => key.declaration().title.into(),
            _ => name[..1].to_uppercase() + &name[1..],
        };
        match self.pane() {
            Some(index) => format!("{title} in pane {}", index + 1),
            None => title,
        }
    }

    /// Returns the control's current value for a reader. It is empty if the panes have none of a
    /// switch's values.
    pub fn value_label(&self, panes: &[Pane]) -> String {
        match self {
            Self::Slider(range) => {
                let value = rounded(&self.value_in(panes, range.key));
                syntax::format_value(range.key.declaration().kind, &value)
            }
            Self::Switch(assignments) => {
                let current = assignments.iter().find(|each| each.holds_in(panes));
                current.map_or("", Assignment::value_label).into()
            }
        }
    }

    fn value_in(&self, panes: &[Pane], key: Key) -> Value {
        let index = self.pane().unwrap_or(0).min(panes.len() - 1);
        panes[index].settings().get(key)
    }

    /// Returns where the control stands, from 0 at its first value to 1 at its last.
    pub fn position(&self, panes: &[Pane]) -> f32 {
        match self {
            Self::Slider(range) => {
                let value = self.value_in(panes, range.key);
                let [from, to, value] = [&range.from, &range.to, &value].map(as_vector);
                let length_squared = from.distance_squared(to).max(f32::MIN_POSITIVE);
                ((value - from).dot(to - from) / length_squared).clamp(0.0, 1.0)
            }
            Self::Switch(assignments) => {
                let current = assignments.iter().position(|each| each.holds_in(panes));
                current.unwrap_or(0) as f32 / (assignments.len() - 1) as f32
            }
        }
    }

    /// Moves the control in a figure. Any sweep of its setting is removed, because it would hide the
    /// change.
    pub fn apply_to(&self, position: f32, figure: &mut Figure) {
        self.move_to(position, &mut figure.panes);
        if let Self::Slider(range) = self {
            let overlaps = |sweep: &Sweep| range.pane().is_none_or(|pane| sweep.applies_to(pane));
            figure
                .sweeps
                .retain(|sweep| sweep.key != range.key || !overlaps(sweep));
        }
    }

    /// Gives the panes the value at `position`, which is from 0 to 1.
    pub fn move_to(&self, position: f32, panes: &mut [Pane]) {
        let position = position.clamp(0.0, 1.0);
        match self {
            Self::Slider(range) => {
                for (index, pane) in panes.iter_mut().enumerate() {
                    if range.applies_to(index) {
                        pane.set(range.key, range.value_at(position));
                    }
                }
            }
            Self::Switch(assignments) => {
                let index = (position * (assignments.len() - 1) as f32).round();
                assignments[index as usize].apply_to(panes);
            }
        }
    }

    /// Returns how many different values the control has, or `None` if it has every value between
    /// its ends.
    pub fn value_count(&self) -> Option<usize> {
        match self {
            Self::Switch(assignments) => Some(assignments.len()),
            Self::Slider(range) => match (range.key.declaration().kind, &range.from, &range.to) {
                (Kind::Integer(..), Value::Integer(from), Value::Integer(to)) => {
                    Some(from.abs_diff(*to) as usize + 1)
                }
                _ => None,
            },
        }
    }
}

fn as_vector(value: &Value) -> Vec3 {
    match *value {
        Value::Integer(number) => Vec3::X * number as f32,
        Value::Number(number) => Vec3::X * number,
        Value::Pair([x, y]) => Vec3::new(x, y, 0.0),
        Value::Vector(vector) => vector.into(),
        _ => Vec3::ZERO,
    }
}

/// Rounds a value to three significant digits.
fn rounded(value: &Value) -> Value {
    let round = |number: f32| format!("{number:.2e}").parse().unwrap_or(number);
    match value {
        Value::Number(number) => Value::Number(round(*number)),
        Value::Pair(pair) => Value::Pair(pair.map(round)),
        Value::Vector(vector) => Value::Vector(vector.map(round)),
        other => other.clone(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_control_is_read_back_and_stands_where_it_was_moved() {
        for (typed, position, label) in [
            ("lod-bias=-2..2", 0.75, "1"),
            ("2:address=repeat,mirror,clamp", 1.0, "Clamp"),
            ("eye=0,1,4;0,4,1", 1.0, "0,4,1"),
        ] {
            let control = Control::parse(typed).unwrap();
            assert_eq!(control.to_text(), typed);
            let mut panes = vec![Pane::default(); 2];
            control.move_to(position, &mut panes);
            assert_eq!(control.position(&panes), position);
            assert!(control.value_label(&panes).starts_with(label), "{typed}");
            assert_eq!(panes[0] == Pane::default(), control.pane().is_some());
        }
        for wrong in [
            "filter",
            "filter=nearest",
            "filter=0..1",
            "texture=a.png,b.png",
        ] {
            assert!(Control::parse(wrong).is_err(), "{wrong}");
        }
    }
}
