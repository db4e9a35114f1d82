//! Collects what the panels have to say during one frame.

use crate::app::commands::command::{Command, InterfaceCommand};
use crate::app::state::State;
use crate::app::state::thumbnails::ThumbnailId;

#[derive(Default)]
pub struct Output {
    commands: Vec<Command>,
    thumbnails: Vec<ThumbnailId>,
}

impl Output {
    pub fn send(&mut self, command: impl Into<Command>) {
        self.commands.push(command.into());
    }

    /// Sends a command that is carried out before all the others of this frame.
    pub fn send_first(&mut self, command: impl Into<Command>) {
        self.commands.insert(0, command.into());
    }

    /// Notes that a thumbnail is on screen, so that it gets made if it is missing or outdated.
    pub fn want_thumbnail(&mut self, id: ThumbnailId) {
        if !self.thumbnails.contains(&id) {
            self.thumbnails.push(id);
        }
    }

    pub fn report_thumbnails(&mut self) {
        let ids = std::mem::take(&mut self.thumbnails);
        self.send(InterfaceCommand::ShowThumbnails(ids));
    }

    pub fn apply_to(self, state: &mut State) {
        for command in self.commands {
            state.apply(command);
        }
    }
}
