//! Going from step to step.

use super::course::Course;
use super::state::State;
use crate::figure::lesson::Lesson;
use anyhow::Result;

impl State {
    pub fn open_step(&mut self, position: usize) {
        if let Some(step) = self.course.step(position) {
            self.open(step.figure.clone());
            self.course.position = Some(position);
        }
    }

    pub fn step_on(&mut self, direction: isize) {
        match self.course.neighbour(direction) {
            Some(position) => self.open_step(position),
            None => self.tell(format!("This is the {} step", if direction > 0 { "last" } else { "first" })),
        }
    }

    /// A lesson that has only changed on the disk stays at its step.
    pub fn open_lesson(&mut self, lesson: Lesson, is_reloaded: bool) -> Result<()> {
        let position = self.course.position.filter(|_| is_reloaded);
        let was_own = position.is_some_and(|position| position < self.course.own_steps);
        let among_bundled = position.and_then(|position| position.checked_sub(self.course.own_steps));
        self.course = Course::with_own(lesson, position.filter(|_| was_own).unwrap_or(0))?;
        match (among_bundled, self.course.position) {
            (Some(place), _) => self.course.position = Some(place + self.course.own_steps),
            (_, Some(position))
                if was_own && self.course.step(position).is_some_and(|step| step.figure == self.home) => {}
            (_, position) => self.open_step(position.unwrap_or(0)),
        }
        self.thumbnails.clear();
        Ok(())
    }
}
