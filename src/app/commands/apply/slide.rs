//! Carries out the commands for a slide's template, builds, controls and image.

use super::picture::far_end_of_sweep;
use crate::app::commands::command::SlideCommand;
use crate::app::state::State;
use crate::figure::control::Control;
use crate::figure::schema::{Key, Kind, Value};
use crate::figure::slide_content::MAX_CONTROLS;
use crate::figure::sweep::{self, Sweep};

impl State {
    pub(super) fn apply_to_slide(&mut self, command: SlideCommand) {
        let document = &mut self.document;
        let control_count = document.figure().slide.controls.len();
        match command {
            SlideCommand::SetTemplate(template) => {
                document.edit_whole(|figure| figure.slide.template = template)
            }
            SlideCommand::ShowBuilds(count) => document.show_builds(count),
            SlideCommand::AddBuild => document.add_build(),
            SlideCommand::RemoveBuild => {
                document.remove_build();
                self.offer_undo("The build has been deleted");
            }
            SlideCommand::MoveBuild(offset) => document.move_build(offset),
            SlideCommand::AddControl(key) => {
                if let Some(control) = self
                    .new_control(key)
                    .filter(|_| control_count < MAX_CONTROLS)
                {
                    self.document
                        .edit_whole(|figure| figure.slide.controls.push(control));
                }
            }
            SlideCommand::SetControl(index, control) if index < control_count => {
                document.edit_whole(|figure| figure.slide.controls[index] = control)
            }
            SlideCommand::MoveControlUp(index) if (1..control_count).contains(&index) => {
                document.edit_whole(|figure| figure.slide.controls.swap(index - 1, index))
            }
            SlideCommand::RemoveControl(index) if index < control_count => {
                document.edit_whole(|figure| _ = figure.slide.controls.remove(index))
            }
            SlideCommand::AdjustControl(index, position) if index < control_count => {
                let control = document.figure().slide.controls[index].clone();
                document.edit(|figure| control.apply_to(position, figure));
            }
            SlideCommand::SetSwitch(index, value) if index < control_count => {
                let count = document.figure().slide.controls[index]
                    .value_count()
                    .unwrap_or(2);
                let position = value as f32 / (count - 1).max(1) as f32;
                self.apply_to_slide(SlideCommand::AdjustControl(index, position));
            }
            SlideCommand::RemoveImage => document.edit_whole(|figure| figure.slide.image = None),
            // The control has gone since the command was sent.
            SlideCommand::SetControl(..)
            | SlideCommand::MoveControlUp(_)
            | SlideCommand::RemoveControl(_)
            | SlideCommand::SetSwitch(..)
            | SlideCommand::AdjustControl(..) => {}
        }
    }

    /// Returns a slider or a switch that starts at the setting's value in the active pane. It
    /// changes the panes that the setting's row in the side panel would.
    fn new_control(&self, key: Key) -> Option<Control> {
        /// A new switch offers this many values.
        const SWITCH_VALUES: usize = 3;

        let document = &self.document;
        let sharing = document.panes_sharing(document.active_index(), key);
        let pane =
            (sharing.len() < document.figure().panes.len()).then_some(document.active_index());
        let (value, declaration) = (self.settings().get(key), key.declaration());
        if sweep::can_be_swept(key) {
            let far_end = far_end_of_sweep(&value, declaration.kind);
            return Some(Control::Slider(Sweep::new(pane, key, value, far_end)));
        }

        let (Kind::Choice { variants, .. }, Value::Choice(current)) = (declaration.kind, value)
        else {
            return None;
        };
        // The first values are the simplest, so they are offered beside the current one.
        let others = (0..variants.len()).filter(|index| *index != current);
        let mut indices: Vec<_> = others.take(SWITCH_VALUES - 1).chain([current]).collect();
        indices.sort();
        let names: Vec<_> = indices.iter().map(|index| variants[*index].name).collect();
        let prefix = pane
            .map(|index| format!("{}:", index + 1))
            .unwrap_or_default();
        Control::parse(&format!("{prefix}{}={}", declaration.name, names.join(","))).ok()
    }
}
