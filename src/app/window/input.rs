//! Passes each event of a window to the shortcuts or to egui, in the order in which they came.

use super::{Which, Windows};
use crate::app::commands::command::PictureCommand;
use crate::app::commands::entry::{Entry, Holding};
use crate::app::commands::keys::KeyPress;
use crate::app::panels;
use crate::app::state::requests::{BackgroundRequest, QuitRequest};
use anyhow::Result;
use egui_winit::accesskit_winit;
use winit::event::{KeyEvent, WindowEvent};
use winit::window::WindowId;

impl Windows {
    pub fn on_event(&mut self, id: WindowId, event: &WindowEvent) -> Result<()> {
        let Some(which) = self.which(id) else {
            return Ok(());
        };
        match (event, which) {
            (WindowEvent::RedrawRequested, _) => return self.redraw(which),
            (WindowEvent::CloseRequested, Which::Main) => {
                self.catch_up(self.with_controls());
                self.state.apply(QuitRequest::Now);
            }
            (WindowEvent::Destroyed, Which::Main) => self.state.jobs.is_quitting = true,
            (WindowEvent::CloseRequested | WindowEvent::Destroyed, Which::Presenter) => {
                self.close_presenter_window()
            }
            (WindowEvent::Resized(_), Which::Main) => self.note_window_size(),
            (WindowEvent::ModifiersChanged(modifiers), _) => self.modifiers = modifiers.state(),
            // Files that are dropped together arrive one by one, before the next frame.
            (WindowEvent::DroppedFile(path), _) => {
                match self.state.jobs.background_requests.last_mut() {
                    Some(BackgroundRequest::Open(paths)) => paths.push(path.clone()),
                    _ => self
                        .state
                        .apply(BackgroundRequest::Open(vec![path.clone()])),
                }
            }
            // Shortcuts are handled before egui, which would use Tab and the arrows for itself.
            (
                WindowEvent::KeyboardInput {
                    event: key,
                    is_synthetic: false,
                    ..
                },
                _,
            ) if self.take_shortcut(key) => {
                return Ok(());
            }
            // The window would not hear that a held key has been released.
            (WindowEvent::Focused(false), _) if self.state.interface.tools.shows_reference => {
                self.state.apply(PictureCommand::ToggleReference)
            }
            _ => {}
        }
        self.pass_to_egui(which, event)
    }

    fn pass_to_egui(&mut self, which: Which, event: &WindowEvent) -> Result<()> {
        match event {
            WindowEvent::KeyboardInput { .. }
            | WindowEvent::ModifiersChanged(_)
            | WindowEvent::Ime(_) => self.viewport(self.with_controls()).on_event(event),
            WindowEvent::MouseInput { .. } => {
                self.catch_up(which);
                self.viewport(which).on_event(event)?;
                self.catch_up(which);
                Ok(())
            }
            _ => self.viewport(which).on_event(event),
        }
    }

    pub(super) fn on_accessibility_event(&mut self, event: accesskit_winit::Event) {
        if let Some(which) = self.which(event.window_id) {
            self.viewport(which)
                .on_accessibility_event(event.window_event);
            self.catch_up(which);
        }
    }

    /// Runs the interface on any input that it has not seen yet.
    ///
    /// Input may come faster than frames do, and the meaning of a key or a click depends on all
    /// earlier input. One pass of egui takes that input in. It may open a dialog, which needs one
    /// pass to be measured and another to take the keyboard.
    pub(super) fn catch_up(&mut self, which: Which) {
        const MIN_PASSES: usize = 2;
        const MAX_PASSES: usize = 4;

        let is_focus_settled = self.state.interface.focus_request.is_none();
        let viewport = self.viewport(which);
        if !viewport.is_outdated && !viewport.has_input() && is_focus_settled {
            return;
        }
        for passes in 1..=MAX_PASSES {
            self.run_interface(which);
            if self.state.jobs.has_requests() {
                self.pass_on_changes();
            }
            if passes >= MIN_PASSES && self.state.interface.focus_request.is_none() {
                break;
            }
        }
        self.request_redraws();
    }

    /// Acts on the key if it is a shortcut, and returns whether it was.
    fn take_shortcut(&mut self, event: &KeyEvent) -> bool {
        let key = KeyPress {
            logical: event.logical_key.clone(),
            physical: event.physical_key,
            modifiers: self.modifiers,
        };
        let controls = self.with_controls();
        if !event.state.is_pressed() {
            let is_held = |entry: &&Entry| {
                entry.holding == Holding::KeepsOn && entry.is_switched_on(&self.state)
            };
            if let Some(entry) = key.entry(&self.state).filter(is_held) {
                self.give_command(entry);
            }
            return false;
        }

        self.catch_up(controls);
        let focus = panels::keyboard_focus(self.viewport(controls).context());
        let Some(entry) = key.shortcut(&self.state, focus) else {
            return false;
        };
        let gives_command = match entry.holding {
            Holding::Nothing => !event.repeat,
            Holding::Repeats => true,
            Holding::KeepsOn => !entry.is_switched_on(&self.state),
        };
        if gives_command && !key.is_ignored(entry, &self.state) {
            self.give_command(entry);
        }
        true
    }

    fn give_command(&mut self, entry: &Entry) {
        self.state.apply(entry.command.clone());
        self.viewport(self.with_controls()).is_outdated = true;
        self.pass_on_changes();
        self.request_redraws();
    }

    /// Quits if the user has asked to, or else brings up the question that must be answered first.
    pub fn settle_quit_request(&mut self) {
        if self.client.settle_quit_request(&mut self.state) && !self.is_quitting() {
            let controls = self.with_controls();
            let viewport = self.viewport(controls);
            viewport.is_outdated = true;
            // The window may have been closed from the task bar.
            viewport.window.set_minimized(false);
            viewport.window.focus_window();
            // The question must have the keyboard before the next key comes.
            self.catch_up(controls);
        }
    }
}
