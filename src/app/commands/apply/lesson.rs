//! Carries out the commands that move through the course, or that change a lesson.

use crate::app::commands::command::{LessonCommand, TextField};
use crate::app::state::State;
use crate::app::state::document::steps;
use crate::app::state::interface::{FocusTarget, Offer};
use crate::app::state::requests::{BackgroundRequest, FileRequest, Output};
use crate::figure::draft::{Draft, DraftStep};

impl State {
    pub(super) fn apply_to_lesson(&mut self, command: LessonCommand) {
        let document = &mut self.document;
        let interface = &mut self.interface;
        match command {
            LessonCommand::GoBy(offset) => self.go_by(offset),
            LessonCommand::GoTo(id) => document.open_step(id),
            LessonCommand::Undo => {
                document.undo();
                interface
                    .notice
                    .take_if(|notice| matches!(notice.offer, Some(Offer::Undo(_))));
            }
            LessonCommand::Redo => document.redo(),
            LessonCommand::ResetStep => {
                document.reset();
                self.offer_undo("The step has been reset");
            }
            LessonCommand::NewFigure => document.open_figure(steps::new_figure(), None),
            LessonCommand::NewLesson => {
                self.open_lesson(Draft::new(DraftStep::new(steps::new_figure(), None)), 0)
            }
            LessonCommand::OpenPendingLesson => self.open_pending_lesson(),
            LessonCommand::Save if document.course().current_user_index().is_some() => {
                self.jobs.file_requests.push_back(FileRequest::SaveLesson)
            }
            LessonCommand::Save => {
                let request = BackgroundRequest::Capture(Output::Figure);
                self.jobs.background_requests.push(request);
            }
            LessonCommand::ToggleEditing => self.toggle_editing(),
            LessonCommand::WriteText => {
                interface.wants_editing = true;
                interface.hides_controls = false;
                interface.focus_request = Some(FocusTarget::StepTitle);
            }
            LessonCommand::AddStep => {
                document.add_step();
                interface.wants_editing = true;
            }
            LessonCommand::CopyStep(id) => {
                document.copy_step(id);
                interface.wants_editing = true;
                interface.tell(format!(
                    "Added “{}” to your lesson",
                    document.figure().title
                ));
            }
            LessonCommand::DuplicateStep => {
                document.duplicate_step();
                self.offer_undo_if_unseen("The step has been duplicated");
            }
            LessonCommand::UpdateStep => {
                let was_on_screen = document.course().current_user_index().is_some();
                let number = document.selected_step().unwrap_or(0) + 1;
                document.update_step();
                if was_on_screen {
                    interface.tell("The step has been updated");
                } else {
                    self.offer_undo(&format!("Step {number} has been replaced by this view"));
                }
            }
            LessonCommand::DeleteStep => {
                document.delete_step();
                self.offer_undo("The step has been deleted");
            }
            LessonCommand::MoveStepBy(offset) => {
                if let Some(from) = document.selected_step() {
                    document.move_step(from, from.saturating_add_signed(offset));
                    if document.selected_step() != Some(from) {
                        self.offer_undo_if_unseen("The step has been moved");
                    }
                }
            }
            LessonCommand::MoveStep { from, to } => document.move_step(from, to),
            LessonCommand::AdjustLessonTitle(title) => document.rename_lesson(title),
            LessonCommand::AdjustText(field, text) => document.edit_whole(|figure| match field {
                TextField::Title => figure.title = text,
                TextField::Caption => figure.caption = text,
                TextField::Formula => figure.formula = text,
                TextField::Notes => figure.notes = text,
                TextField::Markdown => figure.slide.text = text,
                TextField::Question => figure.slide.question = text,
                TextField::Answer => figure.slide.answer = text,
                TextField::Hint => figure.slide.hint = text,
                TextField::Reading => figure.slide.reading = text,
                TextField::Build(index) => {
                    if let Some(build) = figure.slide.builds.get_mut(index) {
                        build.text = text;
                    }
                }
            }),
            LessonCommand::ToggleMarkTool(kind) => {
                let next_mark = &mut interface.tools.next_mark;
                *next_mark = (*next_mark != Some(kind)).then_some(kind);
                self.presentation.aid = None;
            }
            LessonCommand::DeleteMark => {
                if let Some((index, _)) = document.selected_mark() {
                    document.edit(|figure| _ = figure.marks.remove(index));
                    document.select_mark(None);
                }
            }
        }
    }

    pub(super) fn offer_undo(&mut self, text: &str) {
        self.document.finish_change();
        self.interface
            .offer(text, Offer::Undo(self.document.change_count()));
    }

    /// Reports a change to the list of steps, unless the outline shows it.
    fn offer_undo_if_unseen(&mut self, text: &str) {
        if self.regions().outline_width == 0.0 {
            self.offer_undo(text);
        }
    }

    fn go_by(&mut self, offset: isize) {
        // A lecturer's remote control has few keys, so those keys also end a blank screen.
        if std::mem::take(&mut self.presentation.is_blank) {
            return;
        }
        self.presentation.expects_next_step = true;
        let document = &mut self.document;
        let builds = document.shown_builds().checked_add_signed(offset);
        if let Some(count) = builds.filter(|count| *count <= document.figure().slide.build_count())
        {
            return document.show_builds(count);
        }
        match document.course().neighbour(offset) {
            Some(step) => {
                document.open_step(step.id);
                // Going back arrives at the end of the step before.
                if offset < 0 {
                    document.show_builds(usize::MAX);
                }
            }
            None if offset > 0 => self.interface.tell("This is the last step"),
            None => self.interface.tell("This is the first step"),
        }
    }

    fn toggle_editing(&mut self) {
        self.interface.wants_editing = !self.is_editing();
        self.interface.tools.next_mark = None;
        self.document.select_mark(None);

        let course = self.document.course();
        let is_elsewhere = course.current_user_index().is_none();
        let step = course
            .user_steps()
            .nth(self.document.selected_step().unwrap_or(0));
        if let Some(step) = step.filter(|_| self.is_editing() && is_elsewhere) {
            self.document.open_step(step.id);
        }
    }
}
