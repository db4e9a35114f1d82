//! The steps that the arrow keys go through: a lesson of the user's, or the bundled course.

use super::state::State;
use crate::figure::lesson::{self, Lesson, Step};
use anyhow::Result;
use std::ops::Range;

pub struct Course {
    /// The user's comes first, if there is one.
    lessons: Vec<Lesson>,
    own_steps: usize,
    /// Among all the steps. `None` while the figure is not one of them.
    pub position: Option<usize>,
}

impl Course {
    /// At the step that shows `preset`.
    pub fn bundled(preset: Option<&str>) -> Result<Self> {
        let course = Self { lessons: lesson::course()?, own_steps: 0, position: None };
        let position = course.steps().position(|(_, step)| preset.is_some() && step.preset == preset);
        Ok(Self { position, ..course })
    }

    pub fn with_own(own: Lesson, position: usize) -> Result<Self> {
        let (own_steps, mut lessons) = (own.steps.len(), lesson::course()?);
        lessons.retain(|bundled| bundled.title != own.title);
        lessons.insert(0, own);
        Ok(Self { lessons, own_steps, position: Some(position.min(own_steps - 1)) })
    }

    pub fn steps(&self) -> impl Iterator<Item = (&Lesson, &Step)> {
        self.lessons.iter().flat_map(|lesson| lesson.steps.iter().map(move |step| (lesson, step)))
    }

    pub fn step(&self, position: usize) -> Option<&Step> {
        self.steps().nth(position).map(|(_, step)| step)
    }

    /// A lesson of the user's does not run on into the bundled ones.
    fn run(&self) -> Range<usize> {
        if self.position.unwrap_or(0) < self.own_steps {
            0..self.own_steps
        } else {
            self.own_steps..self.steps().count()
        }
    }

    /// The position one step forwards or back, unless that is past an end.
    pub fn neighbour(&self, direction: isize) -> Option<usize> {
        self.position
            .map_or(Some(0), |now| now.checked_add_signed(direction))
            .filter(|next| self.run().contains(next))
    }

    /// Such as "Relief · 3 of 14".
    pub fn whereabouts(&self) -> Option<String> {
        let mut left = self.position?;
        for Lesson { title, steps } in &self.lessons {
            if left < steps.len() {
                return Some(
                    format!("{title} · {} of {}", left + 1, steps.len()).trim_start_matches(" · ").into(),
                );
            }
            left -= steps.len();
        }
        None
    }
}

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
