//! The [`Document`] is what undo restores: the figure on screen, the user's lesson, and the changes
//! to the bundled steps.
//!
//! Its fields are private, so that every change to the figure goes through [`Document::edit`], which
//! also stores the change in the current step. The other files of this folder add methods.

mod builds;
pub mod course;
mod exporting;
mod history;
mod lesson;
mod origins;
mod panes;
mod presenting;
pub mod steps;
mod undo;

use crate::figure::builds::NewChanges;
use crate::figure::mark::Mark;
use crate::figure::{Figure, Pane};
use crate::import::Inputs;
use course::{Course, StepId};
use history::History;
use origins::Origins;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// The part of a document that undo restores.
#[derive(Clone, Debug, PartialEq)]
pub struct Content {
    figure: Figure,
    /// The figure as it was opened, which a reset goes back to. Unlike a step's kept figure, it
    /// includes the options of the command line.
    original: Figure,
    course: Course,
    /// The figure without its temporary changes, if it has any and is not a step.
    before_temporary_changes: Option<Figure>,
}

/// A temporary change that was undone when a presentation ended. The user may still keep it, unless
/// they have edited the same figure since.
struct DiscardedChange {
    before: Figure,
    after: Figure,
}

/// Replaces each folder or zip that a figure names by the files in it. Only this needs the disk.
pub type FolderOpener = Box<dyn Fn(Figure) -> Figure>;

pub struct Document {
    content: Content,
    history: History<Content>,
    is_presenting: bool,
    /// How many of the step's builds are shown.
    shown_builds: usize,
    /// The figure after those builds, or `None` if it has no builds.
    shown_figure: Option<Figure>,
    new_changes: NewChanges,
    /// The key is `None` for the figure on screen, if that is not a step.
    discarded: BTreeMap<Option<StepId>, DiscardedChange>,
    /// The index of the pane that the keys and the settings change.
    active_index: usize,
    /// The whole figure from before the split screen was turned off.
    hidden_split: Option<Figure>,
    selected_mark: Option<usize>,
    /// The step of the user's lesson that was shown last.
    last_user_step: Option<StepId>,
    /// The file of the last figure that was opened apart from any lesson.
    figure_file: Option<PathBuf>,
    /// This grows by one whenever another step or figure is opened.
    opening_count: u64,
    origins: Origins,
    open_folders: FolderOpener,
}

impl Document {
    /// `file` is the file that the figure or its lesson was read from, and `inputs` lists every file
    /// that was read.
    pub fn new(
        mut figure: Figure,
        course: Course,
        file: Option<PathBuf>,
        inputs: &Inputs,
        open_folders: FolderOpener,
    ) -> Self {
        let mut origins = Origins::default();
        origins.add(inputs, course.user_lesson());
        let shown_builds = figure.slide.shown_builds.take().unwrap_or(0);
        let content = Content {
            original: figure.clone(),
            figure,
            course,
            before_temporary_changes: None,
        };
        let mut document = Self {
            shown_builds,
            shown_figure: None,
            new_changes: NewChanges::GoToStart,
            history: History::new(content.clone()),
            is_presenting: false,
            discarded: BTreeMap::new(),
            active_index: content.figure.panes.len() - 1,
            hidden_split: None,
            selected_mark: None,
            last_user_step: content.course.position,
            figure_file: file.filter(|_| content.course.user_lesson.is_none()),
            opening_count: 0,
            origins,
            open_folders,
            content,
        };
        document.update_shown_figure();
        document
    }

    /// Returns the figure on screen, after the builds that are shown.
    pub fn figure(&self) -> &Figure {
        self.shown_figure.as_ref().unwrap_or(self.whole_figure())
    }

    /// Returns the figure as it is saved, with all its builds still to come.
    pub fn whole_figure(&self) -> &Figure {
        &self.content.figure
    }

    pub fn original(&self) -> &Figure {
        &self.content.original
    }

    pub fn course(&self) -> &Course {
        &self.content.course
    }

    pub fn is_presenting(&self) -> bool {
        self.is_presenting
    }

    pub fn active_index(&self) -> usize {
        self.active_index
    }

    pub fn active_pane(&self) -> &Pane {
        &self.figure().panes[self.active_index]
    }

    pub fn opening_count(&self) -> u64 {
        self.opening_count
    }

    /// Returns the file that the figure on screen was read from, unless the figure is a step.
    pub fn figure_file(&self) -> Option<&Path> {
        let is_step = self.course().position.is_some();
        self.figure_file.as_deref().filter(|_| !is_step)
    }

    /// Returns the selected mark and its index.
    pub fn selected_mark(&self) -> Option<(usize, &Mark)> {
        let index = self.selected_mark?;
        Some((index, self.figure().marks.get(index)?))
    }

    pub fn select_mark(&mut self, index: Option<usize>) {
        self.selected_mark = index;
    }

    /// Changes the picture on screen. Use [`Self::edit_whole`] to change the field `slide`.
    pub fn edit(&mut self, change: impl FnOnce(&mut Figure)) {
        let Some(mut changed) = self.shown_figure.clone() else {
            return self.edit_whole(change);
        };
        change(&mut changed);
        let (count, new_changes) = (self.shown_builds, self.new_changes);
        self.edit_whole(|whole| *whole = whole.with_shown_changed(count, &changed, new_changes));
    }

    /// Changes the figure as it is saved, and stores the result in the current step.
    pub fn edit_whole(&mut self, change: impl FnOnce(&mut Figure)) {
        if self.is_presenting && self.course().position.is_none() {
            let content = &mut self.content;
            let figure = &content.figure;
            content
                .before_temporary_changes
                .get_or_insert_with(|| figure.clone());
        }
        change(&mut self.content.figure);
        self.update_shown_figure();
        self.active_index = self.active_index.min(self.figure().panes.len() - 1);
        self.store_in_step();
    }

    fn store_in_step(&mut self) {
        let Some(id) = self.course().position else {
            return;
        };
        if !self.is_presenting {
            let is_changed = self.whole_figure() != self.original();
            let changed = is_changed.then(|| self.whole_figure().clone().into());
            self.content.course.set_changed(id, changed);
        } else if self.whole_figure() == self.lasting_figure() {
            self.content.course.temporary.remove(&id);
        } else {
            let temporary = self.whole_figure().clone().into();
            self.content.course.temporary.insert(id, temporary);
        }
    }

    /// Returns the figure on screen without the changes that have been made while presenting.
    pub fn lasting_figure(&self) -> &Figure {
        let before = self.content.before_temporary_changes.as_ref();
        match self.course().current() {
            Some(step) if self.is_presenting => step.changed.unwrap_or(self.original()),
            _ => before.unwrap_or(self.whole_figure()),
        }
    }

    /// Moves the animation on. This is not an edit, so a step is unchanged while its clock runs.
    pub fn advance_time(&mut self, seconds: f64) {
        self.content.figure.time += seconds;
        self.update_shown_figure();
    }

    /// Replaces each folder or zip that the figure on screen names by the files in it.
    pub fn open_named_folders(&mut self) {
        let opened = (self.open_folders)(self.whole_figure().clone());
        self.edit_whole(|figure| *figure = opened);
    }

    /// Replaces the whole figure, as an edit.
    pub fn replace_figure(&mut self, figure: Figure) {
        self.edit_whole(|old| *old = figure);
        self.forget_selection();
    }

    /// Call this after the figure has been replaced.
    fn forget_selection(&mut self) {
        self.update_shown_figure();
        self.hidden_split = None;
        self.selected_mark = None;
        self.active_index = self.active_index.min(self.figure().panes.len() - 1);
    }

    /// Returns the figure that [`Self::reset`] goes back to.
    pub fn reset_figure(&self) -> &Figure {
        if self.is_presenting {
            self.lasting_figure()
        } else {
            self.original()
        }
    }

    /// Undoes the changes to the figure. While presenting, this undoes only the temporary ones.
    pub fn reset(&mut self) {
        self.replace_figure(self.reset_figure().clone());
    }

    /// Shows a step, with any changes that it had when the user left it.
    pub fn open_step(&mut self, id: StepId) {
        let Some(step) = self.course().step(id) else {
            return;
        };
        let original = (self.open_folders)(step.kept.clone());
        let figure = (self.open_folders)(step.figure().clone());
        if matches!(id, StepId::User(_)) {
            self.last_user_step = Some(id);
        }
        self.open(Some(id), original, figure);
    }

    /// Shows a figure that is not a step of any lesson. `file` is where it came from.
    pub fn open_figure(&mut self, figure: Figure, file: Option<PathBuf>) {
        let figure = (self.open_folders)(figure);
        self.figure_file = file;
        self.open(None, figure.clone(), figure);
    }

    fn open(&mut self, position: Option<StepId>, mut original: Figure, mut figure: Figure) {
        original.slide.shown_builds = None;
        self.shown_builds = figure.slide.shown_builds.take().unwrap_or(0);
        self.active_index = figure.panes.len() - 1;
        self.content.course.position = position;
        self.content.original = original;
        self.content.figure = figure;
        self.content.before_temporary_changes = None;
        self.discarded.remove(&None);
        self.opening_count += 1;
        self.forget_selection();
    }
}
