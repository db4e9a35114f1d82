//! Carries out the commands that change what the picture shows.

use crate::app::commands::command::PictureCommand;
use crate::app::state::State;
use crate::app::state::tools::Tool;
use crate::figure::schema::{Choice, Filter, Key, Kind, Value};
use crate::figure::shorthand;
use std::time::Instant;

impl State {
    pub(super) fn apply_to_picture(&mut self, command: PictureCommand) {
        let active = self.document.active_index();
        match command {
            PictureCommand::ShowTechnique(technique) => {
                self.document
                    .edit_panes(active, Key::Relief, |pane| pane.show_technique(technique));
                self.remove_heading();
            }
            PictureCommand::CycleFilter(offset) => self.cycle_filter(offset),
            PictureCommand::CycleAddressMode(offset) => self.cycle_address_mode(offset),
            PictureCommand::CycleView(offset) => {
                self.choose(Key::View, self.settings().view.cycled(offset).into())
            }
            PictureCommand::ChangeAnisotropy(offset) => self.change_anisotropy(offset),
            PictureCommand::Choose(key, value) => self.choose(key, value),
            PictureCommand::Adjust(key, value) => self.set(key, value),
            PictureCommand::RestoreDefault(key) => {
                self.document.remove_sweep(active, key);
                self.document.change_setting(active, key, None);
            }
            PictureCommand::StartSweep(key) => self.start_sweep(key),
            PictureCommand::AdjustSweep(key, from, to) => self.document.set_sweep(key, from, to),
            PictureCommand::RemoveSweep(key) => _ = self.document.remove_sweep(active, key),
            PictureCommand::AdjustTime(time) => self.document.edit(|figure| figure.time = time),
            PictureCommand::TogglePlay => self.toggle_play(),
            PictureCommand::ToggleSplit => self.document.toggle_split(),
            PictureCommand::AddPane => self.document.add_pane(),
            PictureCommand::RemovePane => self.document.remove_pane(),
            PictureCommand::ActivatePane(index) => self.document.activate_pane(index),
            PictureCommand::CyclePane(offset) => self.cycle_pane(offset),
            PictureCommand::SetLayout(layout) => {
                self.document.edit(|figure| figure.layout = layout)
            }
            PictureCommand::CycleLayout(offset) => self
                .document
                .edit(|figure| figure.layout = figure.layout.cycled(offset)),
            PictureCommand::ToggleLabels => self.document.edit(|figure| figure.labels ^= true),
            PictureCommand::ToggleScores => self.document.edit(|figure| figure.measure ^= true),
            PictureCommand::ToggleReference => self.interface.tools.shows_reference ^= true,
            PictureCommand::ToggleTool(tool) => self.toggle_tool(tool),
            PictureCommand::ResetCamera => self.reset_camera(),
        }
    }

    /// Changes a setting of the active pane.
    pub(super) fn set(&mut self, key: Key, value: impl Into<Value>) {
        self.set_in_pane(self.document.active_index(), key, value.into());
    }

    /// Changes a setting of any pane. A sweep of that setting would hide the change, so it goes.
    pub(super) fn set_in_pane(&mut self, index: usize, key: Key, value: Value) {
        self.remove_sweep_with_notice(index, key);
        self.document.change_setting(index, key, Some(value));
    }

    /// Removes the sweep of a setting that the user is changing, because it would hide the change.
    pub(super) fn remove_sweep_with_notice(&mut self, index: usize, key: Key) {
        if self.document.remove_sweep(index, key) {
            let title = key.declaration().title;
            self.interface.tell(format!(
                "“{title}” is no longer animated, because you changed it"
            ));
        }
    }

    /// Changes a setting of the active pane, and tells the user if that has no effect.
    fn choose(&mut self, key: Key, value: Value) {
        self.set(key, value);
        if matches!(key, Key::Filter | Key::View) {
            self.remove_heading();
        }
        self.tell_if_unused(key);
    }

    /// Removes the active pane's own heading, which may be false of the changed picture.
    fn remove_heading(&mut self) {
        let active = self.document.active_index();
        self.document
            .edit(|figure| figure.panes[active].reset(Key::Label));
    }

    fn tell_if_unused(&mut self, key: Key) {
        let usage = self.usage();
        if !usage.uses(key) {
            let title = key.declaration().title;
            self.interface
                .tell(format!("{title} has no effect here: {}", usage.reason(key)));
        }
    }

    fn cycle_filter(&mut self, offset: isize) {
        let mut filter = self.settings().filter.cycled(offset);
        if filter == Filter::Custom && !self.document.active_pane().has_chosen(Key::FilterFile) {
            filter = filter.cycled(offset);
        }
        self.choose(Key::Filter, filter.into());
    }

    fn cycle_address_mode(&mut self, offset: isize) {
        let address = self.settings().address_u.cycled(offset);
        self.document
            .edit_panes(self.document.active_index(), Key::AddressU, |pane| {
                pane.set_shorthand(&shorthand::ADDRESS, address)
            });
        self.remove_heading();
        // The labels of several panes name the mode, but the label of a lone pane may not.
        if self.document.figure().panes.len() == 1 && self.usage().uses(Key::AddressU) {
            let name = address.variant().label;
            self.interface.tell(format!("Address mode: {name}"));
        }
        self.tell_if_unused(Key::AddressU);
    }

    fn change_anisotropy(&mut self, offset: isize) {
        let anisotropy = self.settings().anisotropy as u32;
        let changed = if offset > 0 {
            (anisotropy + 1).next_power_of_two()
        } else {
            anisotropy.next_power_of_two() / 2
        };
        self.set(Key::Filter, Filter::Anisotropic);
        self.remove_heading();
        self.choose(Key::Anisotropy, (changed.clamp(1, 16) as i32).into());
    }

    fn start_sweep(&mut self, key: Key) {
        let from = self.settings().get(key);
        let to = far_end_of_sweep(&from, key.declaration().kind);
        self.document.set_sweep(key, from, to);
        self.presentation
            .clock_read_at
            .get_or_insert(Instant::now());
        self.tell_if_unused(key);
    }

    fn toggle_play(&mut self) {
        if self.presentation.clock_read_at.take().is_some() {
            // The time at which the clock has stopped now belongs to the step.
            self.document.edit(|_| {});
        } else {
            self.presentation.clock_read_at = Some(Instant::now());
        }
    }

    fn cycle_pane(&mut self, offset: isize) {
        let count = self.document.figure().panes.len() as isize;
        let index = (self.document.active_index() as isize + offset).rem_euclid(count);
        self.document.activate_pane(index as usize);
        // Among the controls, a frame marks the active pane, so no notice is needed.
        if !self.regions().has_controls {
            self.interface
                .tell(format!("The keys now change pane {}", index + 1));
        }
    }

    /// Picks a tool up, or puts it away whether it is carried or pinned.
    fn toggle_tool(&mut self, tool: Tool) {
        if self.uses_tool(tool) {
            let carried = &mut self.interface.tools.carried;
            carried.take_if(|carried| *carried == tool);
            self.document.edit(|figure| tool.place_in(figure, None));
        } else {
            self.interface.tools.carried = Some(tool);
            self.interface
                .tell("Point at a pixel. Click to pin the tool there, so that captures show it.");
        }
    }

    /// Puts the camera where it was when the figure was opened, if the scene is still the same.
    fn reset_camera(&mut self) {
        let active = self.document.active_index();
        let panes = &self.document.original().panes;
        let original = panes.get(active).unwrap_or(&panes[0]).clone();
        let has_same_scene = original.settings().scene == self.settings().scene;
        for key in [Key::Eye, Key::Target, Key::Fov] {
            let was_chosen = has_same_scene && original.has_chosen(key);
            let value = was_chosen.then(|| original.settings().get(key));
            self.remove_sweep_with_notice(active, key);
            self.document.change_setting(active, key, value);
        }
    }
}

/// Returns the value at which a new sweep turns back. It is far enough from `start` to be seen, and
/// near enough not to make a costly setting very slow.
pub(super) fn far_end_of_sweep(start: &Value, kind: Kind) -> Value {
    let far_end = |start: f32, min: f32, max: f32| {
        let distance = start.abs().max((max - min) / 8.0).min((max - min) / 2.0);
        if start + distance <= max {
            start + distance
        } else {
            (start - distance).max(min)
        }
    };
    match (start, kind) {
        (&Value::Number(start), Kind::Number(min, max)) => far_end(start, min, max).into(),
        (&Value::Integer(start), Kind::Integer(min, max)) => {
            let doubled = (2 * start).max(start + 4);
            if start < max { doubled.min(max) } else { min }.into()
        }
        (Value::Pair(pair), _) => pair.map(|component| component + 1.0).into(),
        (Value::Vector([x, y, z]), _) => [x + 1.0, *y, *z].into(),
        _ => start.clone(),
    }
}
