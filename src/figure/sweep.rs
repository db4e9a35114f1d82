//! A sweep animates one numeric setting between two values. For example, `lod-bias=-2..2` sweeps
//! the bias in every pane, and `2:lod-bias=-2..2` sweeps it only in the second pane.
//!
//! This module reads, writes and interpolates sweeps. `motion.rs` applies them as the clock runs.

use super::assignment::pane_index;
use super::pane::SettingName;
use super::schema::{Key, Kind, Value};
use super::{UsageError, syntax};
use glam::{Vec2, Vec3};
use std::path::Path;

/// A setting that goes from one value to another and back in each period.
#[derive(Clone, Debug, PartialEq)]
pub struct Sweep {
    /// The index of the pane that is animated, counted from 0. `None` means every pane.
    pane: Option<usize>,
    pub key: Key,
    pub from: Value,
    pub to: Value,
}

impl Sweep {
    /// Creates a sweep of the pane with this index, or of every pane if `pane` is `None`. The two
    /// values must be of the setting's kind.
    pub fn new(pane: Option<usize>, key: Key, from: Value, to: Value) -> Self {
        Self {
            pane,
            key,
            from,
            to,
        }
    }

    /// Returns the sweep for a figure whose panes have changed places. `new_index` gives a pane's
    /// new index, or `None` if the pane has been removed. A removed pane's sweep is dropped.
    pub(super) fn renumbered(self, new_index: impl Fn(usize) -> Option<usize>) -> Option<Self> {
        let pane = match self.pane {
            Some(index) => Some(new_index(index)?),
            None => None,
        };
        Some(Self { pane, ..self })
    }

    /// Reads `[N:]KEY=FROM..TO`, where the optional `N` is a pane's number, counted from 1.
    pub fn parse(typed: &str) -> Result<Self, UsageError> {
        let malformed = || {
            UsageError(format!(
                "a sweep must have the form [N:]KEY=FROM..TO, such as lod-bias=-2..2, not {typed:?}"
            ))
        };

        let (target, range) = typed.split_once('=').ok_or_else(malformed)?;
        let (pane, name) = match target.split_once(':') {
            Some((number, name)) => (Some(pane_index(number).ok_or_else(malformed)?), name),
            None => (None, target),
        };
        let key = find_numeric_setting(name)?;

        let (from, to) = range.split_once("..").ok_or_else(malformed)?;
        let declaration = key.declaration();
        let parse_value =
            |text| syntax::parse(declaration.name, declaration.kind, text, Path::new("."));
        Ok(Self {
            pane,
            key,
            from: parse_value(from)?,
            to: parse_value(to)?,
        })
    }

    /// Returns the text that [`Self::parse`] reads back as this sweep.
    pub fn to_text(&self) -> String {
        let declaration = self.key.declaration();
        let from = syntax::format_value(declaration.kind, &self.from);
        let to = syntax::format_value(declaration.kind, &self.to);
        let pane_prefix = match self.pane {
            Some(index) => format!("{}:", index + 1),
            None => String::new(),
        };
        format!("{pane_prefix}{}={from}..{to}", declaration.name)
    }

    /// Returns the index of the pane that is animated, or `None` for every pane.
    pub fn pane(&self) -> Option<usize> {
        self.pane
    }

    /// Returns whether the sweep animates the pane with this index.
    pub fn applies_to(&self, pane_index: usize) -> bool {
        self.pane
            .is_none_or(|swept_index| swept_index == pane_index)
    }

    /// Interpolates linearly: a `fraction` of 0 gives the first value, and 1 gives the second.
    pub fn value_at(&self, fraction: f32) -> Value {
        match (&self.from, &self.to) {
            (&Value::Integer(from), &Value::Integer(to)) => {
                (from + ((to - from) as f32 * fraction).round() as i32).into()
            }
            // The clamp stops rounding from taking the value outside the setting's range.
            (&Value::Number(from), &Value::Number(to)) => (from + (to - from) * fraction)
                .clamp(from.min(to), from.max(to))
                .into(),
            (&Value::Pair(from), &Value::Pair(to)) => {
                Vec2::from(from).lerp(to.into(), fraction).to_array().into()
            }
            (&Value::Vector(from), &Value::Vector(to)) => {
                Vec3::from(from).lerp(to.into(), fraction).to_array().into()
            }
            _ => self.from.clone(),
        }
    }
}

/// Returns whether a setting holds one or more numbers, which a sweep needs to interpolate.
pub fn can_be_swept(key: Key) -> bool {
    matches!(
        key.declaration().kind,
        Kind::Integer(..) | Kind::Number(..) | Kind::Pair | Kind::Vector
    )
}

fn find_numeric_setting(name: &str) -> Result<Key, UsageError> {
    match SettingName::find(name)? {
        SettingName::Setting(key) if can_be_swept(key) => Ok(key),
        _ => Err(UsageError(format!(
            "{} is not a number, so it cannot be swept",
            name.trim()
        ))),
    }
}
