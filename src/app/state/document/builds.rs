//! Steps through the builds of the current step. A *build* is one stage of a slide.
//!
//! `Document::figure` returns the figure as the audience sees it, after the builds so far.
//! `Document::whole_figure` returns it as it is saved. The two are equal for a step with no builds.

use super::Document;
use crate::figure::builds::NewChanges;
use crate::figure::slide_content::Build;

impl Document {
    /// Returns how many of the current step's builds are shown.
    pub fn shown_builds(&self) -> usize {
        self.shown_builds
    }

    /// Shows the step after `count` builds, or after all of them if it has fewer.
    pub fn show_builds(&mut self, count: usize) {
        self.shown_builds = count;
        self.forget_selection();
    }

    /// Returns the index of the last build that is shown, unless that only reveals the answer.
    pub fn current_build(&self) -> Option<usize> {
        let index = self.shown_builds.checked_sub(1)?;
        (index < self.whole_figure().slide.builds.len()).then_some(index)
    }

    /// Decides where later changes to the picture are stored, while some builds are shown.
    pub fn direct_new_changes(&mut self, new_changes: NewChanges) {
        self.new_changes = new_changes;
    }

    /// Works out the shown figure again. Call this whenever the whole figure has changed.
    pub(super) fn update_shown_figure(&mut self) {
        let whole = &self.content.figure;
        let count = whole.slide.build_count();
        self.shown_builds = self.shown_builds.min(count);
        self.shown_figure = (count > 0).then(|| whole.after_builds(self.shown_builds));
    }

    /// Adds an empty build after the shown ones, and shows it.
    pub fn add_build(&mut self) {
        let index = self
            .shown_builds
            .min(self.whole_figure().slide.builds.len());
        self.edit_whole(|figure| figure.slide.builds.insert(index, Build::default()));
        self.show_builds(index + 1);
    }

    pub fn remove_build(&mut self) {
        if let Some(index) = self.current_build() {
            self.edit_whole(|figure| _ = figure.slide.builds.remove(index));
            self.show_builds(index);
        }
    }

    /// Swaps the current build with the one that is `offset` places later.
    pub fn move_build(&mut self, offset: isize) {
        let count = self.whole_figure().slide.builds.len();
        if let Some(from) = self.current_build()
            && let Some(to) = from.checked_add_signed(offset).filter(|to| *to < count)
        {
            self.edit_whole(|figure| figure.slide.builds.swap(from, to));
            self.show_builds(to + 1);
        }
    }
}
