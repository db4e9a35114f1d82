//! Carries out the commands for giving a lecture.

use crate::app::commands::command::PresentCommand;
use crate::app::state::State;
use crate::app::state::interface::Offer;
use crate::app::state::presentation::FullScreenRequest;
use std::time::Instant;

impl State {
    pub(super) fn apply_to_presentation(&mut self, command: PresentCommand) {
        let presentation = &mut self.presentation;
        match command {
            PresentCommand::TogglePresenting if self.document.is_presenting() => {
                self.stop_presenting()
            }
            PresentCommand::TogglePresenting => self.start_presenting(),
            PresentCommand::TogglePresenterWindow if presentation.has_presenter() => {
                self.stop_presenting()
            }
            PresentCommand::TogglePresenterWindow => {
                presentation.presenter_since = Some(Instant::now());
                self.start_presenting();
            }
            PresentCommand::KeepTemporaryChanges => {
                self.document.keep_temporary_changes();
                self.interface.tell("The changes have been kept");
            }
            PresentCommand::ToggleBlank => presentation.is_blank ^= true,
            PresentCommand::ToggleAid(aid) => {
                presentation.aid = (presentation.aid != Some(aid)).then_some(aid)
            }
            PresentCommand::Erase => presentation.erase(),
            PresentCommand::ToggleCaption => presentation.hides_caption ^= true,
            PresentCommand::ChooseScreen(name) => presentation.wanted_screen = Some(name),
            PresentCommand::RestartStopwatch => {
                presentation.presenter_since = presentation.presenter_since.map(|_| Instant::now())
            }
            PresentCommand::ToggleFullScreen => {
                presentation.full_screen_request = Some(FullScreenRequest::Toggle)
            }
        }
    }

    fn start_presenting(&mut self) {
        self.document.start_presenting();
        self.presentation.expects_next_step = true;
        self.interface.tools.next_mark = None;
        // With a presenter's window, `screens.rs` chooses the screen that the picture fills.
        if !self.presentation.has_presenter() {
            self.presentation.full_screen_request = Some(FullScreenRequest::Enter);
        }
    }

    pub(super) fn stop_presenting(&mut self) {
        if !self.document.is_presenting() {
            return;
        }
        let had_changes = self.document.stop_presenting();
        self.presentation.shows_controls = false;
        self.presentation.presenter_since = None;
        self.presentation.is_blank = false;
        self.presentation.full_screen_request = Some(FullScreenRequest::Leave);
        if had_changes {
            self.interface.offer(
                "The changes that you made while presenting have been undone",
                Offer::KeepTemporaryChanges,
            );
        }
    }
}
