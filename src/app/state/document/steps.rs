//! Adds, duplicates, updates, moves and deletes the steps of the user's lesson.

use super::Document;
use super::course::StepId;
use crate::figure::draft::{Draft, DraftStep};
use crate::figure::schema::{Key, Scene};
use crate::figure::{Figure, Pane};

/// Returns the figure that a new step starts with: a cube, which shows any image well.
pub fn new_figure() -> Figure {
    Figure {
        panes: vec![Pane::default().with(Key::Scene, Scene::Cube)],
        ..Figure::default()
    }
}

impl Document {
    /// Returns the index of the user's step that commands apply to: the current step, or else the
    /// one that was shown last.
    pub fn selected_step(&self) -> Option<usize> {
        let course = self.course();
        course
            .current_user_index()
            .or_else(|| course.user_index(self.last_user_step?))
    }

    /// Returns the figure on screen as a new step, which remembers the preset that it came from.
    fn view_as_step(&self) -> DraftStep {
        let preset = self.course().current().and_then(|step| step.preset);
        DraftStep::new(self.whole_figure().clone(), preset)
    }

    /// Inserts a step at `index`, or at the end for `None`. This starts a lesson if there is none.
    fn insert_step(&mut self, index: Option<usize>, step: DraftStep) {
        match &mut self.content.course.user_lesson {
            Some(draft) => draft.steps.insert(index.unwrap_or(draft.steps.len()), step),
            no_lesson => *no_lesson = Some(Draft::new(step)),
        }
    }

    fn insert_and_open_step(&mut self, step: DraftStep) {
        let id = StepId::User(step.id);
        self.insert_step(self.selected_step().map(|index| index + 1), step);
        self.open_step(id);
    }

    /// Adds the figure on screen as a step. If it is a step of the lesson already, this adds a new
    /// figure.
    pub fn add_step(&mut self) {
        self.insert_and_open_step(match self.course().current_user_index() {
            Some(_) => DraftStep::new(new_figure(), None),
            None => self.view_as_step(),
        });
    }

    /// Adds the figure on screen to the end of the lesson, and stays where it is.
    pub fn append_view(&mut self) {
        self.insert_step(None, self.view_as_step());
    }

    /// Copies any step into the user's lesson, and shows it there.
    pub fn copy_step(&mut self, id: StepId) {
        if let Some(step) = self.course().step(id) {
            self.insert_and_open_step(DraftStep::new(step.figure().clone(), step.preset));
        }
    }

    /// Returns the steps of the user's lesson, and the index of the selected one.
    fn steps_with_selection(&mut self) -> Option<(&mut Vec<DraftStep>, usize)> {
        let index = self.selected_step()?;
        Some((&mut self.content.course.user_lesson.as_mut()?.steps, index))
    }

    pub fn duplicate_step(&mut self) {
        if let Some((steps, index)) = self.steps_with_selection() {
            let copy = steps[index].duplicate_with(steps[index].figure().clone());
            self.insert_and_open_step(copy);
        }
    }

    /// Makes the figure on screen the kept figure of the selected step.
    pub fn update_step(&mut self) {
        let figure = self.whole_figure().clone();
        if let Some((steps, index)) = self.steps_with_selection() {
            let step = &mut steps[index];
            (step.kept, step.changed) = (figure.into(), None);
            let id = StepId::User(step.id);
            self.content.course.temporary.remove(&id);
            let shown_builds = self.shown_builds;
            self.open_step(id);
            self.show_builds(shown_builds);
        }
    }

    /// Deletes the selected step. A lesson's only step is replaced by a new one.
    pub fn delete_step(&mut self) {
        let was_on_screen = self.course().current_user_index().is_some();
        let Some((steps, index)) = self.steps_with_selection() else {
            return;
        };
        steps.remove(index);
        if steps.is_empty() {
            steps.push(DraftStep::new(new_figure(), None));
        }
        let neighbour = StepId::User(steps[index.min(steps.len() - 1)].id);
        if was_on_screen {
            self.open_step(neighbour);
        }
    }

    /// Moves the user's step at index `from`, so that it has the index `to` or is the last.
    pub fn move_step(&mut self, from: usize, to: usize) {
        let lesson = self.content.course.user_lesson.as_mut();
        if let Some(draft) = lesson.filter(|draft| from < draft.steps.len()) {
            let step = draft.steps.remove(from);
            draft.steps.insert(to.min(draft.steps.len()), step);
        }
    }
}
