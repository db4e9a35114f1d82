//! The geometry of drawing, selecting and moving marks with the pointer. A mark is an arrow, an
//! ellipse, a box or a text that is drawn over the picture and saved with the figure.
//!
//! Every position here is in fractions of the picture's size.

use crate::app::state::State;
use crate::content::canvas::shapes;
use crate::explain::marks::PlacedMark;
use crate::figure::mark::{Mark, MarkKind};
use glam::{UVec2, Vec2, vec2};

/// A mark that the pointer is holding.
#[derive(Clone)]
pub struct HeldMark {
    pub index: usize,
    /// The mark as it was before the drag.
    before: Mark,
    /// Whether the drag moves the mark's `from`, and whether it moves its `to`.
    moved_ends: [bool; 2],
}

impl HeldMark {
    /// Returns the mark at `position`. `reach` is how near the pointer must be, in pixels. An end of
    /// the selected mark is held alone, and any other place holds a whole mark.
    pub fn at(state: &State, position: Vec2, reach: f32) -> Option<Self> {
        let picture_size = state.picture_size();
        let size = UVec2::from(picture_size).as_vec2();
        let hold = |index: usize, mark: &Mark, moved_ends| Self {
            index,
            before: mark.clone(),
            moved_ends,
        };
        if let Some((index, mark)) = state.document.selected_mark() {
            let is_near = |end: Vec2| ((end - position) * size).length() <= reach;
            let near_ends = [mark.from, mark.to].map(is_near);
            if near_ends.contains(&true) {
                return Some(hold(index, mark, near_ends));
            }
        }
        let mut marks = state.document.figure().marks.iter().enumerate();
        let (index, mark) = marks.rfind(|(_, mark)| {
            PlacedMark::new(mark, picture_size).is_hit(position * size, reach)
        })?;
        Some(hold(index, mark, [true; 2]))
    }

    /// Returns the mark after a drag. It stops at the edge of the picture.
    pub fn moved_by(&self, shift: Vec2) -> Mark {
        let ends = [self.before.from, self.before.to]
            .into_iter()
            .zip(self.moved_ends);
        let held_ends = ends.filter_map(|(end, is_held)| is_held.then_some(end));
        let (min, max) = shapes::bounding_box(held_ends);
        let shift = shift.max(-min).min(1.0 - max);
        let moved = |end: Vec2, is_held| if is_held { rounded(end + shift) } else { end };
        Mark {
            from: moved(self.before.from, self.moved_ends[0]),
            to: moved(self.before.to, self.moved_ends[1]),
            ..self.before.clone()
        }
    }
}

/// Rounds a position to three decimals, which is precise enough for a figure file.
fn rounded(position: Vec2) -> Vec2 {
    ((position * 1000.0).round() / 1000.0).clamp(Vec2::ZERO, Vec2::ONE)
}

/// Returns the mark that a drag from `start` to `end` draws. A text begins in the top left corner
/// of the dragged rectangle, and has a word to type over, so that it can be seen at once.
pub fn dragged(kind: MarkKind, start: Vec2, end: Vec2) -> Mark {
    match kind {
        MarkKind::Text => Mark {
            text: "Text".into(),
            ..Mark::new(kind, rounded(start.min(end)), end)
        },
        _ => Mark::new(kind, rounded(start), rounded(end)),
    }
}

/// Returns the mark that a click draws: one of a standard size, around or pointing at `position`.
pub fn clicked(kind: MarkKind, position: Vec2) -> Mark {
    const HALF_SIZE: Vec2 = vec2(0.07, 0.12);
    match kind {
        MarkKind::Text => dragged(kind, position, position),
        MarkKind::Arrow => dragged(kind, position - HALF_SIZE, position),
        MarkKind::Ellipse | MarkKind::Box => {
            dragged(kind, position - HALF_SIZE, position + HALF_SIZE)
        }
    }
}
