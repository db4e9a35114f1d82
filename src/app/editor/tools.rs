//! The state of the loupe, the inspector and the other tools: see `transient.rs`.

use crate::explain::Handle;
use crate::figure::mark::{Mark, MarkKind};
use crate::figure::{Figure, Spot};
use std::time::Instant;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tool {
    Loupe,
    Inspector,
}

#[derive(Default)]
pub struct Tools {
    /// The one that follows the pointer, until a click pins it.
    pub carried: Option<Tool>,
    pub pointer: Option<Spot>,
    /// With the pane whose setting it changes.
    pub dragged: Option<(usize, Handle)>,
    pub reference_held: bool,
    /// The kind of mark that the next drag draws.
    pub marking: Option<MarkKind>,
    pub chosen_mark: Option<usize>,
    /// Which of its two ends the pointer is moving, with the mark as it was before.
    pub held_mark: Option<([bool; 2], Mark)>,
    /// Whether the keyboard is to go to its text.
    pub is_mark_new: bool,
    /// Whether the pointer is on the picture now, and not only where it last was.
    pub is_hovering: bool,
    /// The figure whose frames are being counted, and how often the count has doubled.
    pub(super) doublings: Option<(Figure, u32)>,
    pub next_doubling: Option<Instant>,
}
