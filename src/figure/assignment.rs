//! An assignment gives a setting a value, in every pane (`filter=nearest`) or in one pane
//! (`2:filter=nearest`). The builds and the switches of a slide are made of assignments.

use super::pane::SettingName;
use super::schema::{Key, Kind, Source, Value};
use super::{MAX_PANES, Pane, UsageError, stage};
use std::path::Path;

#[derive(Clone, Debug, PartialEq)]
pub struct Assignment {
    /// The index of the pane that is changed, counted from 0. `None` means every pane.
    pub pane: Option<usize>,
    /// The name of a setting or of a shorthand.
    pub name: &'static str,
    /// The value as the user would type it. It is valid for the setting, and names no file.
    pub typed: String,
}

impl Assignment {
    /// `target` is `KEY` or `N:KEY`, where `N` is a pane's number, counted from 1.
    pub fn parse(target: &str, typed: &str) -> Result<Self, UsageError> {
        let (pane, name) = match target.split_once(':') {
            Some((number, name)) => {
                let index = pane_index(number).ok_or_else(|| {
                    UsageError(format!(
                        "{target:?} must start with a pane's number, from 1 to {MAX_PANES}"
                    ))
                })?;
                (Some(index), name)
            }
            None => (None, target),
        };
        let name = match SettingName::find(name)? {
            SettingName::Setting(key) => key.declaration().name,
            SettingName::Shorthand(shorthand) => shorthand.name,
        };

        let mut trial = Pane::default();
        trial.assign(name, typed, Path::new("."))?;
        if trial.chosen().any(|(_, value)| names_file(value)) {
            return Err(UsageError(format!(
                "a build or a control cannot set {name} to a file; use another step for that file"
            )));
        }
        Ok(Self {
            pane,
            name,
            typed: typed.trim().into(),
        })
    }

    /// Returns `KEY` or `N:KEY`.
    pub fn target(&self) -> String {
        match self.pane {
            Some(index) => format!("{}:{}", index + 1, self.name),
            None => self.name.into(),
        }
    }

    /// Returns the name of the value for a reader, such as "Trilinear".
    pub fn value_label(&self) -> &str {
        let kind = SettingName::find(self.name).map(|name| name.kind());
        let Ok(Kind::Choice { variants, .. }) = kind else {
            return &self.typed;
        };
        let typed = super::lookup::normalize(&self.typed);
        let variant = variants.iter().find(|variant| variant.name == typed);
        variant.map_or(&self.typed, |variant| variant.label)
    }

    pub fn apply_to(&self, panes: &mut [Pane]) {
        for (index, pane) in panes.iter_mut().enumerate() {
            if self.pane.is_none_or(|wanted| wanted == index) {
                // Choosing a bundled technique normally forgets the user's GLSL file. It is kept
                // here, so that a switch can come back to it.
                let shader = self
                    .shader_file_key()
                    .and_then(|key| Some((key, pane.chosen.get(&key)?.clone())));
                // `parse` has checked that this cannot fail.
                let _ = pane.assign(self.name, &self.typed, Path::new("."));
                pane.chosen.extend(shader);
            }
        }
    }

    /// Returns the setting that holds the user's GLSL file, if this setting can choose that file.
    fn shader_file_key(&self) -> Option<Key> {
        let mut stages = stage::ALL.iter();
        stages
            .find(|stage| stage.key.declaration().name == self.name)
            .map(|stage| stage.file_key)
    }

    /// Returns the assignment for a figure whose panes have changed places. `new_index` gives a
    /// pane's new index, or `None` if the pane has been removed.
    pub(super) fn renumbered(self, new_index: impl Fn(usize) -> Option<usize>) -> Option<Self> {
        let pane = match self.pane {
            Some(index) => Some(new_index(index)?),
            None => None,
        };
        Some(Self { pane, ..self })
    }

    /// Returns whether the panes already have this value.
    pub fn holds_in(&self, panes: &[Pane]) -> bool {
        let mut changed = panes.to_vec();
        self.apply_to(&mut changed);
        (changed.iter().map(Pane::settings)).eq(panes.iter().map(Pane::settings))
    }
}

pub(super) fn names_file(value: &Value) -> bool {
    matches!(value, Value::Image(Source::File(_)))
}

/// Converts a pane's number, counted from 1, to its index. Returns `None` if it is not valid.
pub(super) fn pane_index(typed_number: &str) -> Option<usize> {
    let number: usize = typed_number.trim().parse().ok()?;
    (1..=MAX_PANES).contains(&number).then(|| number - 1)
}
