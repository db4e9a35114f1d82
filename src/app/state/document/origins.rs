//! Remembers where the opened figures and lessons came from, which they do not record themselves.
//! `exporting.rs` passes this on to each export.

use crate::figure::draft::Draft;
use crate::import::{Inputs, NamedFile};
use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

#[derive(Default)]
pub struct Origins {
    /// The files that each lesson was opened from, such as its zip. The key is the draft's id.
    pub(super) opened_for_lesson: BTreeMap<u64, BTreeSet<PathBuf>>,
    /// The files that a zip's lesson names but that are outside the zip. They stay in this set until
    /// the window closes, because a step that uses one can be copied into another lesson.
    pub(super) named_outside_zip: BTreeSet<NamedFile>,
}

impl Origins {
    /// Records files that have just been opened. `draft` is the lesson among them, if any.
    pub fn add(&mut self, inputs: &Inputs, draft: Option<&Draft>) {
        if let Some(draft) = draft {
            // The lesson's own file is left to the draft, because "Save as" changes it.
            let mut opened = inputs.opened.clone();
            opened.retain(|file| Some(file) != draft.saved.file.as_ref());
            self.opened_for_lesson.insert(draft.id, opened);
        }
        self.named_outside_zip
            .extend(inputs.named_outside_zip.iter().cloned());
    }
}
