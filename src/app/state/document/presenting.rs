//! Makes the changes of a presentation temporary, so that a stray drag never reaches a handout.
//!
//! While presenting, an edit goes into the step's temporary figure (see `course.rs`). When the
//! presentation ends, those figures are put aside, and the user may still choose to keep them.

use super::course::StepId;
use super::{DiscardedChange, Document};
use crate::figure::Figure;
use std::mem;

impl Document {
    pub fn start_presenting(&mut self) {
        if !self.is_presenting {
            self.finish_change();
            self.history.set_floor();
            self.selected_mark = None;
            self.is_presenting = true;
        }
    }

    /// Ends the presentation, and undoes its temporary changes. Returns whether it had any.
    pub fn stop_presenting(&mut self) -> bool {
        if !self.is_presenting {
            return false;
        }
        let had_changes = self.discard_temporary_changes();
        self.forget_selection();
        self.is_presenting = false;

        // One undo reverses all the permanent changes made while presenting, such as a new step.
        self.history.return_to_floor();
        self.finish_change();
        had_changes
    }

    /// Moves the temporary changes to the field `discarded`. Returns whether any of them did more
    /// than run the clock.
    fn discard_temporary_changes(&mut self) -> bool {
        let lasting = self.lasting_figure().clone();
        let on_screen = mem::replace(&mut self.content.figure, lasting);
        let steps = mem::take(&mut self.content.course.temporary).into_iter();
        let steps = steps.map(|(id, figure)| (Some(id), (*figure).clone()));
        let other = self.content.before_temporary_changes.take();

        let mut had_changes = false;
        for (place, after) in steps.chain(other.map(|_| (None, on_screen))) {
            let before = self.lasting_figure_at(place);
            if let Some(before) = before.filter(|before| !before.equals_ignoring_time(&after)) {
                let before = before.clone();
                self.discarded
                    .insert(place, DiscardedChange { before, after });
                had_changes = true;
            }
        }
        had_changes
    }

    /// Returns a step's figure without its temporary changes. A `place` of `None` stands for the
    /// figure on screen, if that is not a step.
    fn lasting_figure_at(&self, place: Option<StepId>) -> Option<&Figure> {
        match place {
            Some(id) => self
                .course()
                .step(id)
                .map(|step| step.changed.unwrap_or(step.kept)),
            None => self
                .course()
                .position
                .is_none()
                .then(|| self.lasting_figure()),
        }
    }

    /// Returns whether a discarded change can be kept without replacing any later edit.
    fn can_keep(&self, place: Option<StepId>, change: &DiscardedChange) -> bool {
        let figure = self.lasting_figure_at(place);
        figure.is_some_and(|figure| figure.equals_ignoring_time(&change.before))
    }

    /// Returns whether [`Self::keep_temporary_changes`] has anything to keep.
    pub fn has_temporary_changes(&self) -> bool {
        if self.is_presenting {
            return !self.course().temporary.is_empty()
                || self.content.before_temporary_changes.is_some();
        }
        let mut discarded = self.discarded.iter();
        discarded.any(|(place, change)| self.can_keep(*place, change))
    }

    /// Turns temporary changes into ordinary ones. While presenting, this keeps only the changes
    /// that the audience can see now, and not those of an earlier presentation.
    pub fn keep_temporary_changes(&mut self) {
        if self.is_presenting {
            self.discarded.clear();
            self.discard_temporary_changes();
        }
        for (place, change) in mem::take(&mut self.discarded) {
            if !self.can_keep(place, &change) {
                continue;
            }
            if place == self.course().position {
                self.content.figure = change.after.clone();
                self.forget_selection();
            }
            if let Some(id) = place {
                self.content
                    .course
                    .set_changed(id, Some(change.after.into()));
            }
        }
    }

    /// Moves the temporary and the discarded changes of one step to another.
    pub(super) fn move_temporary_changes(&mut self, from: StepId, to: StepId) {
        let temporary = &mut self.content.course.temporary;
        if let Some(figure) = temporary.remove(&from) {
            temporary.insert(to, figure);
        }
        if let Some(change) = self.discarded.remove(&Some(from)) {
            self.discarded.insert(Some(to), change);
        }
    }
}
