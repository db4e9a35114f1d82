//! What undo and redo go through.

use super::course::Course;
use crate::figure::Figure;

#[derive(Clone)]
pub(super) struct Moment {
    pub(super) figure: Figure,
    pub(super) home: Figure,
    pub(super) course: Course,
}

#[derive(Default)]
pub struct History {
    pub(super) moments: Vec<Moment>,
    /// Those after it have been undone.
    pub(super) now: usize,
}
