//! Tells an export which steps it is to save. It also lists the files that the work in the window
//! depends on, so that the export neither replaces nor hands out any of them by mistake.

use super::Document;
use crate::app::state::export_options::Steps;
use crate::figure::draft::Draft;
use crate::import::Inputs;
use anyhow::Result;

impl Document {
    /// Returns the index of the current step in the lesson that an export would save, and the number
    /// of steps in that lesson.
    pub fn place_in_exported_lesson(&self) -> (usize, usize) {
        match (self.course().current(), self.course().user_lesson()) {
            (Some(step), _) => (step.index, step.count),
            (None, Some(draft)) => (self.selected_step().unwrap_or(0), draft.steps.len()),
            (None, None) => (0, 1),
        }
    }

    /// Returns some steps of the lesson on screen. If there is no lesson, the figure is its only step.
    pub fn lesson_to_export(&self, steps: Steps) -> Result<Draft> {
        let lone_figure = || Draft::open(self.lasting_figure().clone().into(), None);
        let mut draft = self.course().current_lesson().unwrap_or_else(lone_figure)?;
        let (current, count) = self.place_in_exported_lesson();
        draft.steps = draft.steps[steps.indices(current, count)].to_vec();
        Ok(draft)
    }

    /// Records files that have just been opened. `draft` is the lesson among them, if any.
    pub fn add_origins(&mut self, inputs: &Inputs, draft: Option<&Draft>) {
        self.origins.add(inputs, draft);
    }

    /// Returns the files of the figure on screen and of the user's lesson.
    pub fn export_inputs(&self) -> Inputs {
        let mut inputs = Inputs {
            named_outside_zip: self.origins.named_outside_zip.clone(),
            ..Inputs::default()
        };
        inputs.add_figure(self.figure());
        inputs.opened.extend(self.figure_file().map(Into::into));
        if let Some(draft) = self.course().user_lesson() {
            inputs.merge(self.lesson_inputs(draft));
        }
        inputs
    }

    fn lesson_inputs(&self, draft: &Draft) -> Inputs {
        let opened = self.origins.opened_for_lesson.get(&draft.id);
        let mut inputs = Inputs {
            opened: opened.cloned().unwrap_or_default(),
            ..Inputs::default()
        };
        inputs.opened.extend(draft.saved.file.clone());
        for step in &draft.steps {
            inputs.add_figure(&step.kept);
            inputs.add_figure(step.figure());
        }

        // A lesson that was read from text, but has no file, came from a zip. If it was restored
        // from an earlier run, there is no record of which files that zip named.
        let is_from_zip = draft.saved.file.is_none() && !draft.saved.text.is_empty();
        if is_from_zip && opened.is_none() {
            inputs.named_outside_zip = inputs.named.clone();
            inputs
                .named_outside_zip
                .retain(|named| !named.is_from_zip());
        }
        inputs
    }
}
