//! Keeps track of the files that a figure or a lesson depends on.
//!
//! An export needs this for two reasons. It must not replace any of those files, and a zip must not
//! carry away a private file merely because somebody else's lesson names it.

use crate::content::download::unpacked_archive_of;
use crate::figure::schema::{Key, Kind, Slot, Source, Value};
use crate::figure::{Figure, Pane};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

/// A file or a folder that a setting names.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct NamedFile {
    pub key: Key,
    pub path: PathBuf,
}

impl NamedFile {
    pub fn all_in_pane(pane: &Pane) -> impl Iterator<Item = Self> {
        pane.chosen().filter_map(|(key, value)| match value {
            Value::Image(Source::File(path)) => Some(Self {
                key,
                path: path.clone(),
            }),
            _ => None,
        })
    }

    pub fn all_in(figure: &Figure) -> impl Iterator<Item = Self> {
        let in_panes = figure.panes.iter().flat_map(Self::all_in_pane);
        in_panes.chain(Self::image_of(figure))
    }

    /// Returns the file of a slide's image. Like a texture, it leads to no other files.
    pub fn image_of(figure: &Figure) -> Option<Self> {
        let path = figure.slide.image.as_ref()?.path.clone();
        Some(Self {
            key: Key::Texture,
            path,
        })
    }

    /// Returns whether the setting uses its file for this purpose.
    pub fn is_for(&self, slot: Slot) -> bool {
        self.key.declaration().kind == Kind::Image(slot)
    }

    /// Returns whether the file came out of a zip that the user opened.
    pub fn is_from_zip(&self) -> bool {
        unpacked_archive_of(&self.path).is_some()
    }
}

/// The files that were opened, and those that their settings name. A named file may lead to more,
/// as a mesh leads to its textures. `dependencies.rs` finds those.
#[derive(Clone, Debug, Default)]
pub struct Inputs {
    /// The files that the user opened, such as a lesson, a capture or a zip.
    pub opened: BTreeSet<PathBuf>,
    pub named: BTreeSet<NamedFile>,
    /// The files that a lesson or a figure from a zip names outside that zip.
    pub named_outside_zip: BTreeSet<NamedFile>,
}

impl Inputs {
    pub fn add_figure(&mut self, figure: &Figure) {
        self.named.extend(NamedFile::all_in(figure));
    }

    /// Adds a figure that was read from the file `document`.
    pub(super) fn add_figure_from(&mut self, document: &Path, figure: &Figure) {
        self.add_figure(figure);
        if let Some(zip_folder) = unpacked_archive_of(document) {
            // A path that leads nowhere keeps its `..`, so it must not pass as being inside.
            let is_inside = |path: &Path| path.exists() && path.starts_with(&zip_folder);
            let outside = NamedFile::all_in(figure).filter(|named| !is_inside(&named.path));
            self.named_outside_zip.extend(outside);
        }
    }

    pub fn merge(&mut self, other: Self) {
        self.opened.extend(other.opened);
        self.named.extend(other.named);
        self.named_outside_zip.extend(other.named_outside_zip);
    }
}
