//! Undo and redo. After each complete change, the document adds a snapshot of its content to the
//! history. Undoing and redoing restore the previous or the next snapshot.

use super::Document;
use crate::figure::Figure;

impl Document {
    /// Returns whether anything but the animation clock has changed since the current snapshot.
    fn has_unrecorded_change(&self) -> bool {
        let snapshot = self.history.current();
        !snapshot.figure.equals_ignoring_time(self.whole_figure())
            || snapshot.original != *self.original()
            || snapshot.course != *self.course()
    }

    /// Takes a snapshot if anything has changed. Call this when a change is complete, and not in
    /// the middle of a drag or of typing.
    pub fn finish_change(&mut self) {
        if self.has_unrecorded_change() {
            self.history.push(self.content.clone());
        }
    }

    /// Returns a number that grows whenever a change is finished.
    pub fn change_count(&self) -> u64 {
        self.history.push_count()
    }

    pub fn can_undo(&self) -> bool {
        self.history.can_undo() || self.has_unrecorded_change()
    }

    pub fn can_redo(&self) -> bool {
        self.history.can_redo() && !self.has_unrecorded_change()
    }

    pub fn undo(&mut self) {
        self.finish_change();
        self.history.undo();
        self.restore_snapshot();
    }

    pub fn redo(&mut self) {
        self.finish_change();
        self.history.redo();
        self.restore_snapshot();
    }

    fn restore_snapshot(&mut self) {
        let snapshot = self.history.current();
        if snapshot.course.position != self.course().position {
            self.opening_count += 1;
            self.shown_builds = 0;
        }
        self.content = snapshot.clone();
        self.forget_selection();
    }

    /// Goes back to `figure` after a change that could not be drawn, as if that change had never
    /// been made.
    pub fn take_back_change(&mut self, figure: Figure) {
        if !self.has_unrecorded_change() {
            self.history.remove_current();
        }
        self.replace_figure(figure);
    }

    /// Tells every snapshot of the lesson what its file now holds, because undo does not change the
    /// file back.
    pub(super) fn record_saving_in_history(&mut self) {
        if let Some(lesson) = &self.content.course.user_lesson {
            let snapshots = self.history.iter_mut();
            let versions = snapshots.filter_map(|snapshot| snapshot.course.user_lesson.as_mut());
            for version in versions.filter(|version| version.id == lesson.id) {
                version.saved = lesson.saved.clone();
            }
        }
        self.history.replace_current(self.content.clone());
    }

    #[cfg(test)]
    pub fn content(&self) -> super::Content {
        self.content.clone()
    }
}
