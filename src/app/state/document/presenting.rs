//! Makes the changes of a presentation temporary, so that a stray drag never reaches a handout.
//!
//! While presenting, an edit goes into the step's temporary figure (see `course.rs`). When the
//! presentation ends, those figures are put aside, and the user may still choose to keep them.

use super::{DiscardedChanges, Document};
use std::mem;

impl Document {
    pub fn start_presenting(&mut self) {
        if !self.is_presenting {
            self.finish_change();
            self.history.set_floor();
            self.discarded = DiscardedChanges::default();
            self.selected_mark = None;
            self.is_presenting = true;
        }
    }

    /// Ends the presentation, and takes back its temporary changes.
    pub fn stop_presenting(&mut self) {
        if !self.is_presenting {
            return;
        }
        let lasting = self.lasting_figure().clone();
        self.discarded = self.take_temporary_changes();
        self.content.figure = lasting;
        self.forget_selection();
        self.is_presenting = false;

        // One undo takes back whatever the presentation did for good, such as adding a step.
        self.history.return_to_floor();
        self.finish_change();
    }

    /// Removes the temporary changes, and returns those that did more than run the clock.
    fn take_temporary_changes(&mut self) -> DiscardedChanges {
        let mut steps = mem::take(&mut self.content.course.temporary);
        steps.retain(|id, temporary| {
            let step = self.course().step(*id);
            step.is_some_and(|step| !step.figure().equals_ignoring_time(temporary))
        });
        let before = self.content.before_temporary_changes.take();
        let is_changed = before.is_some_and(|before| !before.equals_ignoring_time(self.figure()));
        DiscardedChanges {
            steps,
            figure: is_changed.then(|| self.figure().clone()),
        }
    }

    /// Returns whether the current or the last presentation made changes that have not been kept.
    pub fn has_temporary_changes(&self) -> bool {
        !self.course().temporary.is_empty()
            || self.content.before_temporary_changes.is_some()
            || !self.discarded.steps.is_empty()
            || self.discarded.figure.is_some()
    }

    /// Turns the temporary changes of the current or the last presentation into ordinary ones.
    pub fn keep_temporary_changes(&mut self) {
        let changes = if self.is_presenting {
            self.take_temporary_changes()
        } else {
            mem::take(&mut self.discarded)
        };
        let figure_on_screen = match self.course().position {
            Some(id) => changes.steps.get(&id).map(|figure| (**figure).clone()),
            None => changes.figure,
        };
        for (id, figure) in changes.steps {
            self.content.course.set_changed(id, Some(figure));
        }
        if let Some(figure) = figure_on_screen {
            self.content.figure = figure;
            self.forget_selection();
        }
    }
}
