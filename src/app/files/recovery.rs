//! Decides which of the user's work would be lost in a crash, and passes that work to the autosave
//! (`export::autosave`), which offers it at the next start.

use crate::app::state::State;
use crate::export::autosave::{Autosave, UnsavedWork};
use crate::figure::Figure;
use crate::figure::draft::Draft;
use anyhow::Result;

pub struct Recovery {
    autosave: Autosave,
    /// The work as it was when [`Self::update`] last ran.
    work: UnsavedWork,
    view: Option<ChangedView>,
}

/// The last figure that the user changed and that is not a step of their lesson.
struct ChangedView {
    figure: Figure,
    is_saved: bool,
}

impl Recovery {
    pub fn new(autosave: Autosave) -> Self {
        Self {
            autosave,
            work: UnsavedWork::default(),
            view: None,
        }
    }

    pub fn update(&mut self, state: &State) {
        let document = &state.document;
        let step = document.course().current_user_index();
        let figure = document.lasting_figure();
        let is_known = |view: &ChangedView| view.figure.equals_ignoring_time(figure);
        let is_changed = !figure.equals_ignoring_time(document.original());
        if step.is_none() && is_changed && !self.view.as_ref().is_some_and(is_known) {
            self.view = Some(ChangedView {
                figure: figure.clone(),
                is_saved: false,
            });
        }
        // A view that has become a step is recovered with the lesson.
        for step in document.course().user_steps() {
            self.note_saved(step.kept);
        }

        let unsaved_view = self.view.as_ref().filter(|view| !view.is_saved);
        let work = UnsavedWork {
            figure: unsaved_view.map(|view| view.figure.clone()),
            lesson: document.course().user_lesson().cloned(),
            step,
        };
        if work != self.work {
            let is_worth_keeping = work.is_unsaved() || step.is_some();
            self.autosave.update(is_worth_keeping.then(|| work.clone()));
            self.work = work;
        }
    }

    /// Returns the changed view that is in no file, as of the last [`Self::update`].
    pub fn unsaved_view(&self) -> Option<&Figure> {
        self.work.figure.as_ref()
    }

    /// Fails if some work is unsaved, and its recovery copy is not really on the disk.
    pub fn check_copy(&self) -> Result<()> {
        if self.work.is_unsaved() {
            self.autosave.check()?;
        }
        Ok(())
    }

    pub fn note_saved(&mut self, figure: &Figure) {
        if let Some(view) = &mut self.view {
            view.is_saved |= view.figure.equals_ignoring_time(figure);
        }
    }
}

impl Drop for Recovery {
    /// After a normal exit, only unsaved work is kept. The position in a lesson is worth restoring
    /// only after a crash.
    fn drop(&mut self) {
        let lesson = self.work.lesson.as_ref();
        // A lesson whose file has been deleted is in no file either.
        if lesson.is_some_and(|draft| draft.deleted_file().is_some()) {
            return self.autosave.update(Some(self.work.clone()));
        }
        let is_view_saved = self.view.as_ref().is_none_or(|view| view.is_saved);
        let is_lesson_saved = !lesson.is_some_and(Draft::is_unsaved);
        if is_view_saved && is_lesson_saved && !std::thread::panicking() {
            self.autosave.update(None);
        }
    }
}
