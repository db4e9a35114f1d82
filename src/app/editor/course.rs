//! The steps that the arrow keys go through: a lesson of the user's, or the bundled course.

use crate::figure::lesson::{self, Lesson, Step};
use anyhow::Result;
use std::ops::Range;

pub struct Course {
    /// The user's comes first, if there is one.
    lessons: Vec<Lesson>,
    pub(super) own_steps: usize,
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
