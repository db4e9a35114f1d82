//! Carries commands out. Each file handles one group of commands.

mod interface;
mod lesson;
mod picture;
mod pointer;
mod presenting;
mod slide;

use super::command::{Command, PointerCommand};
use super::table;
use crate::app::state::State;
use crate::app::state::requests::QuitRequest;
use crate::figure::builds::NewChanges;

impl State {
    /// Carries out a command, or tells the user why it cannot be given now.
    pub fn apply(&mut self, command: impl Into<Command>) {
        let command = command.into();
        if let Some(reason) = table::find(&command).and_then(|entry| entry.obstacle(self)) {
            return self.interface.tell(reason);
        }

        if !self.document.figure().slide.shows_panes() && needs_panes(&command) {
            if matches!(command, Command::Picture(_)) {
                self.interface.tell("This step has no rendered picture");
            }
            return;
        }
        let new_changes = if self.is_editing_step() {
            NewChanges::GoToBuild
        } else {
            NewChanges::GoToStart
        };
        self.document.direct_new_changes(new_changes);

        // A whole command is one step of undo, apart from any typing or dragging before it.
        let is_whole_change = !command.is_part_of_gesture();
        if is_whole_change {
            self.document.finish_change();
        }
        match command {
            Command::Picture(command) => self.apply_to_picture(command),
            Command::Pointer(command) => self.apply_pointer(command),
            Command::Lesson(command) => self.apply_to_lesson(command),
            Command::Slide(command) => self.apply_to_slide(command),
            Command::Present(command) => self.apply_to_presentation(command),
            Command::Interface(command) => self.apply_to_interface(command),
            Command::File(request) => self.jobs.file_requests.push_back(request),
            Command::Background(request) => self.jobs.background_requests.push(request),
            Command::Quit(request) => {
                self.jobs.quit_request = Some(request);
                if request == QuitRequest::AfterExport {
                    let message = "Texelscope will quit after the export. Esc keeps it open.";
                    self.interface.warn(message);
                }
            }
        }
        if is_whole_change {
            self.document.finish_change();
        }
    }
}

/// Returns whether a command changes the panes, which a slide with only text or an image hides.
fn needs_panes(command: &Command) -> bool {
    use PointerCommand::{AddMark, AdjustMark, DrawWithPen, FinishMark, Move, SelectMark};
    match command {
        Command::Pointer(pointer) => !matches!(
            pointer,
            Move { .. }
                | DrawWithPen { .. }
                | AddMark(_)
                | AdjustMark(_)
                | FinishMark
                | SelectMark(_)
        ),
        Command::Picture(_) => true,
        _ => false,
    }
}
