//! The options of the Export dialog. The options for a view also apply to captures.

use crate::export::Format;
use crate::figure::schema::Backdrop;
use crate::figure::{Figure, MAX_ENLARGEMENT};
use serde::{Deserialize, Serialize};
use std::ops::Range;

/// The largest width or height that the dialog accepts, in pixels.
pub const MAX_SIDE: u32 = 16384;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ExportSubject {
    Lesson,
    /// The figure on screen.
    View,
}

impl ExportSubject {
    pub fn formats(self) -> Vec<Format> {
        match self {
            Self::Lesson => Format::lesson_formats().collect(),
            Self::View => Format::figure_formats().collect(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Background {
    AsShown,
    Dark,
    White,
    Transparent,
}

impl Background {
    pub fn apply_to(self, figure: &mut Figure) {
        match self {
            Self::AsShown => {}
            Self::Dark => figure.set_backdrop(Backdrop::Plain),
            Self::White => figure.set_backdrop(Backdrop::White),
            Self::Transparent => figure.set_backdrop(Backdrop::Transparent),
        }
    }
}

/// The steps of a lesson that are exported.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Steps {
    All,
    Current,
    /// The steps with these numbers, counted from 1, and those between them.
    Between(usize, usize),
}

impl Steps {
    /// Returns the indices of the chosen steps, in a lesson that has `count` steps and shows the one
    /// at index `current`. The result is never empty.
    pub fn indices(self, current: usize, count: usize) -> Range<usize> {
        let (first, last) = match self {
            Self::All => (1, count),
            Self::Current => (current + 1, current + 1),
            Self::Between(one, other) => (one.min(other), one.max(other)),
        };
        first.clamp(1, count) - 1..last.clamp(1, count)
    }
}

/// The options that a view and a lesson both have.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct FileOptions {
    pub format: Format,
    /// The size in pixels. For `None`, a view has its size on screen, and a step has its own size.
    pub size: Option<[u32; 2]>,
    pub background: Background,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct ExportOptions {
    pub view: FileOptions,
    /// Each pixel of a view becomes a square with this many pixels on a side.
    pub enlarge: u32,
    /// Whether a view has its title, caption and formula below it.
    pub with_text: bool,
    pub lesson: FileOptions,
    pub steps: Steps,
    #[serde(default)]
    pub has_page_per_build: bool,
}

impl Default for ExportOptions {
    fn default() -> Self {
        let options_for = |format| FileOptions {
            format,
            size: None,
            background: Background::AsShown,
        };
        Self {
            view: options_for(Format::Png),
            enlarge: 1,
            with_text: false,
            lesson: options_for(Format::PowerPoint),
            steps: Steps::All,
            has_page_per_build: false,
        }
    }
}

impl ExportOptions {
    pub fn for_subject(&self, subject: ExportSubject) -> FileOptions {
        match subject {
            ExportSubject::Lesson => self.lesson,
            ExportSubject::View => self.view,
        }
    }

    pub fn for_subject_mut(&mut self, subject: ExportSubject) -> &mut FileOptions {
        match subject {
            ExportSubject::Lesson => &mut self.lesson,
            ExportSubject::View => &mut self.view,
        }
    }

    /// Returns whether the dialog could have made these options. Those from a file may be damaged.
    pub fn are_valid(&self) -> bool {
        let is_valid = |subject: ExportSubject| {
            let options = self.for_subject(subject);
            let mut sides = options.size.into_iter().flatten();
            subject.formats().contains(&options.format)
                && sides.all(|side| (1..=MAX_SIDE).contains(&side))
        };
        is_valid(ExportSubject::View)
            && is_valid(ExportSubject::Lesson)
            && (1..=MAX_ENLARGEMENT).contains(&self.enlarge)
    }
}
