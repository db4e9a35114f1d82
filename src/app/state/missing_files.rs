//! Keeps the list of the files that the lesson or the figure names, and that do not exist.
//! `panels/missing_files.rs` offers to find them, and `files/missing.rs` does so.

use super::dialog::Purpose;
use crate::content::watcher::FileWatcher;
use crate::figure::Figure;
use crate::import::moved_files;
use std::path::{Path, PathBuf};

#[derive(Default)]
pub struct MissingFiles {
    /// The missing files, in the order of the steps that name them.
    pub files: Vec<PathBuf>,
    /// The file that the open file dialog is to find.
    pub sought: Option<PathBuf>,
    /// Whether the user has closed the offer to find the files.
    pub is_dismissed: bool,
    /// Every file that was named when the disk was last examined.
    examined: Vec<PathBuf>,
}

impl MissingFiles {
    /// Updates the list for the files that `figures` name. This runs for every frame, so it looks
    /// at the disk only if those names have changed, or after [`Self::mark_outdated`].
    pub fn update<'a>(&mut self, figures: impl Iterator<Item = &'a Figure>, watcher: &FileWatcher) {
        let named: Vec<&Path> = figures.flat_map(Figure::files).collect();
        if named == self.examined && !named.is_empty() {
            return;
        }
        self.examined = named.iter().map(PathBuf::from).collect();

        let missing_before = std::mem::take(&mut self.files);
        for file in self.examined.iter().filter(|file| !file.exists()) {
            if !self.files.contains(file) {
                // The window reloads a watched file when it comes back.
                watcher.watch(file);
                self.is_dismissed &= missing_before.contains(file);
                self.files.push(file.clone());
            }
        }
    }

    /// Makes the next [`Self::update`] look at the disk again.
    pub fn mark_outdated(&mut self) {
        self.examined.clear();
    }

    /// Returns the title of a file dialog. It names the file that is sought, if there is one.
    pub fn dialog_title(&self, purpose: Purpose) -> String {
        match (&self.sought, purpose) {
            (Some(file), Purpose::FindFile) => {
                format!("{} {}", purpose.title(), moved_files::name(file))
            }
            _ => purpose.title(),
        }
    }

    /// Returns the first missing file that `figure` names.
    pub fn first_in<'a>(&self, figure: &'a Figure) -> Option<&'a Path> {
        let is_missing = |file: &&Path| self.files.iter().any(|missing| missing == file);
        figure.files().find(is_missing)
    }
}
