//! Replaces the user's lesson as a whole: when it is opened, reloaded or saved, and when its files
//! get new paths. `files/lessons.rs` does the reading and the writing.

use super::course::StepId;
use super::{Content, Document};
use crate::figure::draft::Draft;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// The new path of each file that has moved, by its old path.
type NewPaths = BTreeMap<PathBuf, PathBuf>;

impl Document {
    pub fn lesson_file(&self) -> Option<&Path> {
        self.course().user_lesson()?.saved.file.as_deref()
    }

    /// Returns whether the lesson has unsaved changes, or its file has been deleted.
    pub fn lesson_needs_saving(&self) -> bool {
        let lesson = self.course().user_lesson();
        lesson.is_some_and(|draft| draft.is_unsaved() || draft.deleted_file().is_some())
    }

    pub fn rename_lesson(&mut self, title: String) {
        if let Some(draft) = &mut self.content.course.user_lesson {
            draft.title = title;
        }
    }

    /// Makes `draft` the user's lesson, and shows its step with this index, or its last step.
    pub fn open_lesson(&mut self, draft: Draft, step_index: usize) {
        let id = draft.steps[step_index.min(draft.steps.len() - 1)].id;
        self.content.course.user_lesson = Some(draft);
        self.open_step(StepId::User(id));
    }

    /// Makes `draft` the user's lesson if there is none, and leaves the figure on screen.
    pub fn adopt_lesson(&mut self, draft: Draft) {
        self.content.course.user_lesson.get_or_insert(draft);
    }

    /// Takes in the lesson's file after another program has changed it, and stays on the same step.
    /// Returns `false`, and changes nothing, if an edit that was made here would be lost.
    pub fn reload_lesson(&mut self, newer: Draft) -> bool {
        let lesson = self.course().user_lesson();
        let Some(older) = lesson.filter(|older| older.saved.text != newer.saved.text) else {
            return true;
        };
        let Some(merged) = older.merged_into(newer) else {
            return false;
        };
        let new_indices: Vec<_> = (0..older.steps.len())
            .map(|index| index_after_reloading(older, &merged, index))
            .collect();
        // Reading the file has given every step a new id.
        let new_ids: Vec<_> = (older.steps.iter().zip(&new_indices))
            .filter_map(|(step, index)| Some((step.id, merged.steps[(*index)?].id)))
            .collect();
        for (old_id, new_id) in new_ids {
            self.move_temporary_changes(StepId::User(old_id), StepId::User(new_id));
        }

        match self.course().current_user_index() {
            Some(index) => self.open_lesson(merged, new_indices[index].unwrap_or(index)),
            None => self.content.course.user_lesson = Some(merged),
        }
        self.finish_change();
        self.record_saving_in_history();
        true
    }

    /// Replaces the lesson by `saved`, which has just been written. `new_paths` lists the files that
    /// saving has copied out of a zip.
    pub fn note_lesson_saved(&mut self, saved: Draft, new_paths: &NewPaths) {
        self.content.change_file_paths(new_paths);
        self.update_shown_figure();
        // Undo must not bring the old paths back.
        for snapshot in self.history.iter_mut() {
            snapshot.change_file_paths(new_paths);
        }

        // If saving did not change the step's kept figure, the field `original` stays as it is,
        // because it may include options from the command line.
        if let Some(step) = self.course().current()
            && let Some(index) = self.course().current_user_index()
            && *step.kept != *saved.steps[index].kept
        {
            self.content.original = (*saved.steps[index].kept).clone();
        }
        self.content.course.user_lesson = Some(saved);
        self.hidden_split = None;
        self.record_saving_in_history();
    }

    /// Makes every step use the new paths of files that were missing. One undo takes this back.
    pub fn use_found_files(&mut self, new_paths: &NewPaths) {
        self.finish_change();
        self.content.change_file_paths(new_paths);
        self.content.original = (self.open_folders)(self.original().clone());
        self.content.figure = (self.open_folders)(self.whole_figure().clone());
        self.forget_selection();
        self.finish_change();
    }
}

impl Content {
    fn change_file_paths(&mut self, new_paths: &NewPaths) {
        self.figure.change_file_paths(new_paths);
        // If the figure is not one of the user's steps, the field `original` stays as it is, so that
        // the new paths count as an unsaved change.
        if self.course.current_user_index().is_some() {
            self.original.change_file_paths(new_paths);
        }
        if let Some(draft) = &mut self.course.user_lesson {
            draft.change_file_paths(new_paths);
        }
        let temporary = self.course.temporary.values_mut().map(Arc::make_mut);
        for figure in temporary.chain(&mut self.before_temporary_changes) {
            figure.change_file_paths(new_paths);
        }
    }
}

/// Returns where the step at `index` of `older` is in `newer`. A step that has been edited in the
/// file cannot be recognized, and gives `None`.
fn index_after_reloading(older: &Draft, newer: &Draft, index: usize) -> Option<usize> {
    let is_same_step = |candidate: &usize| {
        let step = newer.steps.get(*candidate);
        step.is_some_and(|step| step.kept == older.steps[index].kept)
    };
    let mut candidates = [index].into_iter().chain(0..newer.steps.len());
    candidates.find(is_same_step)
}
