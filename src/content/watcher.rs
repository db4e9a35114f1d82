//! Notices when a file that the program has read changes on disk.
//!
//! The window uses this to redraw when a student saves a shader or a texture. An export
//! uses it to learn which other files a mesh refers to.

use crate::content::lock;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard};
use std::time::SystemTime;

/// The properties of a file that change when it is saved.
#[derive(Clone, Copy, PartialEq)]
struct Version {
    modified: SystemTime,
    length: u64,
}

impl Version {
    /// Returns `None` if the file does not exist.
    fn of(path: &Path) -> Option<Self> {
        let metadata = path.metadata().ok()?;
        Some(Self {
            modified: metadata.modified().ok()?,
            length: metadata.len(),
        })
    }
}

struct WatchedFile {
    /// The version that the program has read.
    read: Option<Version>,
    /// The version that was on disk at the last call of [`FileWatcher::take_changed`].
    last_seen: Option<Version>,
    /// A mesh's loader only finds its textures, and does not open them.
    was_opened: bool,
}

/// A set of watched files. Clones share the same set, so several threads can add to it.
#[derive(Clone, Default)]
pub struct FileWatcher(Arc<Mutex<BTreeMap<PathBuf, WatchedFile>>>);

impl FileWatcher {
    fn lock(&self) -> MutexGuard<'_, BTreeMap<PathBuf, WatchedFile>> {
        lock(&self.0)
    }

    /// Starts to watch a file, unless it is watched already. The file need not exist yet.
    pub fn watch(&self, path: &Path) {
        let version = Version::of(path);
        self.lock().entry(path.into()).or_insert(WatchedFile {
            read: version,
            last_seen: version,
            was_opened: false,
        });
    }

    /// Watches a file, and records that it is being opened.
    pub fn watch_opened(&self, path: &Path) {
        self.watch(path);
        if let Some(file) = self.lock().get_mut(path) {
            file.was_opened = true;
        }
    }

    pub fn was_opened(&self, path: &Path) -> bool {
        self.lock().get(path).is_some_and(|file| file.was_opened)
    }

    /// Watches a file that this program has just written, without counting that as a change.
    pub fn watch_after_saving(&self, path: &Path) {
        self.lock().remove(path);
        self.watch(path);
    }

    pub fn is_empty(&self) -> bool {
        self.lock().is_empty()
    }

    /// Returns whether every file is still as it was when it was read.
    pub fn is_all_unchanged(&self) -> bool {
        self.lock()
            .iter()
            .all(|(path, file)| Version::of(path) == file.read)
    }

    pub fn watched_files(&self) -> Vec<PathBuf> {
        self.lock().keys().cloned().collect()
    }

    /// Returns the files that have changed since they were read. Each change is reported once.
    ///
    /// An editor may take a while to write a file, so a change is reported only when two calls in a
    /// row see the same version. A file that has been deleted is reported when it comes back.
    pub fn take_changed(&self) -> Vec<PathBuf> {
        let mut changed = Vec::new();
        for (path, file) in self.lock().iter_mut() {
            let current = Version::of(path);
            if current == file.last_seen && current != file.read {
                file.read = current;
                if current.is_some() {
                    changed.push(path.clone());
                }
            }
            file.last_seen = current;
        }
        changed
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_change_is_reported_once_and_only_after_the_file_has_settled() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("shader.glsl");
        std::fs::write(&path, "old").unwrap();
        let watcher = FileWatcher::default();
        let unrelated_watcher = FileWatcher::default();
        watcher.watch(&path);

        std::fs::write(&path, "longer text").unwrap();
        assert!(watcher.take_changed().is_empty());
        assert_eq!(watcher.take_changed(), [path]);
        assert!(watcher.take_changed().is_empty());
        assert!(unrelated_watcher.is_empty());
    }
}
