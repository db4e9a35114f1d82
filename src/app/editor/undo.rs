//! Undo and redo.

use super::history::{History, Moment};
use super::state::State;
use crate::figure::Figure;

const MOST_KEPT: usize = 200;

impl State {
    /// Call when a change is complete, and not in the middle of a drag.
    pub fn remember(&mut self) {
        let History { moments, now } = &mut self.history;
        if moments.get(*now).is_none_or(|moment| !moment.figure.is_alike(&self.figure)) {
            moments.truncate(*now + 1);
            moments.drain(..moments.len().saturating_sub(MOST_KEPT));
            *now = moments.len();
            moments.push(Moment {
                figure: self.figure.clone(),
                home: self.home.clone(),
                position: self.course.position,
            });
        }
    }

    /// Undoes for -1, and redoes for 1.
    pub fn travel(&mut self, direction: isize) {
        self.remember();
        let goal = self.history.now.checked_add_signed(direction);
        let Some((goal, moment)) =
            goal.and_then(|goal| Some((goal, self.history.moments.get(goal)?.clone())))
        else {
            return self.tell(format!("Nothing to {}", if direction < 0 { "undo" } else { "redo" }));
        };
        (self.history.now, self.home, self.course.position) = (goal, moment.home, moment.position);
        self.show(moment.figure);
    }

    /// Takes back a change that could not be drawn, as if it had never been made.
    pub fn fall_back(&mut self, figure: Figure) {
        let History { moments, now } = &mut self.history;
        if *now > 0 && moments[*now].figure.is_alike(&self.figure) {
            moments.remove(*now);
            *now -= 1;
        }
        self.show(figure);
    }
}
