//! The figures that undo and redo go through.

use crate::figure::Figure;

#[derive(Clone)]
pub(super) struct Moment {
    pub(super) figure: Figure,
    pub(super) home: Figure,
    pub(super) position: Option<usize>,
}

#[derive(Default)]
pub struct History {
    pub(super) moments: Vec<Moment>,
    /// Those after it have been undone.
    pub(super) now: usize,
}
