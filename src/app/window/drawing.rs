//! Paints the frames of the windows, takes in the worker's pictures, and recovers from a lost device.

use super::{Which, Windows};
use crate::app::worker::messages::Report;
use crate::app::worker::set_aside::SetAside;
use crate::figure::Rect;
use crate::gpu::{self, Device};
use anyhow::{Error, Result, anyhow};
use std::sync::Arc;
use std::time::{Duration, Instant};

/// How long a window that is out of GPU memory waits for the worker to free some.
const WAIT_FOR_MEMORY: Duration = Duration::from_secs(4);

// A software driver shares the CPU between painting and the first picture, so painting is limited
// until that picture comes.
const WAIT_BEFORE_EARLY_PAINT: Duration = Duration::from_millis(250);
const PAUSE_AFTER_EARLY_PAINT: Duration = Duration::from_millis(700);

impl Windows {
    pub fn on_report(&mut self, report: Report) -> Result<()> {
        self.request_redraws();
        // A report may open a dialog, which must be ready for the next key.
        self.viewport(self.with_controls()).is_outdated = true;
        match report {
            Report::Accessibility(event) => self.on_accessibility_event(event),
            Report::Stopped(set_aside) if self.client.device().is_none() => {
                self.replace_device(set_aside)?
            }
            report => self.client.receive(report, &mut self.state)?,
        }
        if self.state.jobs.has_requests() {
            self.pass_on_changes();
        }
        Ok(())
    }

    pub(super) fn redraw(&mut self, which: Which) -> Result<()> {
        // The presenter's clock causes a redraw every second, so the screens are checked that often.
        if which == Which::Presenter {
            self.arrange_screens();
        }
        let viewport = self.viewport(which);
        if !viewport.prepare_frame()? {
            return Ok(());
        }
        // A panel shows the effect of its own input only in the frame after, and input in one
        // window may change what the other shows.
        let has_input = viewport.has_input();
        self.state.advance_to(Instant::now());
        self.run_interface(which);
        if has_input || self.state.jobs.has_requests() {
            self.request_redraws();
        }
        self.pass_on_changes();

        if which == Which::Main && self.must_leave_cpu_to_first_picture() {
            return Ok(());
        }
        self.state.jobs.is_quitting |= self.exits_when_drawn && self.client.frame.is_some();
        self.paint(which)
    }

    fn arrange_screens(&mut self) {
        let presentation = &mut self.state.presentation;
        if let Some(presenter) = self
            .presenter
            .as_mut()
            .filter(|_| presentation.has_presenter())
        {
            let presenter_window = &presenter.viewport.window;
            if presenter
                .arrangement
                .update(presentation, &self.main.window, presenter_window)
            {
                self.state.interface.tell(
                    "The audience's screen has gone. The picture goes back to it when it returns.",
                );
            }
        }
    }

    /// Returns whether to skip this frame, and if so schedules the next.
    fn must_leave_cpu_to_first_picture(&mut self) -> bool {
        let device = self.client.device();
        let is_waiting = device.is_some_and(|device| device.workarounds.hurry_first_picture)
            && self.client.frame.is_none()
            && self.state.jobs.picture.busy_since.is_some();
        if !is_waiting {
            return false;
        }
        let next_paint = match self.last_early_paint {
            Some(last) => last + PAUSE_AFTER_EARLY_PAINT,
            None => self.opened_at + WAIT_BEFORE_EARLY_PAINT,
        };
        let is_too_early = Instant::now() < next_paint;
        if is_too_early {
            self.main.wake_at = Some(next_paint);
        } else {
            self.last_early_paint = Some(Instant::now());
        }
        is_too_early
    }

    fn paint(&mut self, which: Which) -> Result<()> {
        let (viewport, place) = match (which, &mut self.presenter) {
            (Which::Presenter, Some(presenter)) => (&mut presenter.viewport, presenter.picture),
            _ => (&mut self.main, self.state.regions().picture),
        };
        let place = place.intersect(Rect::from_size(viewport.extent));
        let frame = self.client.frame.as_ref().filter(|_| !place.is_empty());
        let painted = viewport.paint(frame.map(|frame| (frame, place)));

        if painted.as_ref().is_err_and(gpu::is_out_of_memory) {
            let since = viewport
                .short_of_memory_since
                .get_or_insert_with(Instant::now);
            if since.elapsed() < WAIT_FOR_MEMORY {
                self.client.free_memory();
                viewport.wake_at = Some(Instant::now() + WAIT_FOR_MEMORY / 20);
                return Ok(());
            }
        }
        viewport.short_of_memory_since = None;
        let next_doubling = self.state.jobs.picture.next_doubling;
        viewport.wake_at = viewport.wake_at.into_iter().chain(next_doubling).min();
        painted
    }

    /// Begins to replace the device if `error` says that it is lost. Any other error ends the
    /// program, so the figure is saved, and the error is returned with the name of that file.
    pub fn recover_from(&mut self, error: Error) -> Result<()> {
        let is_already_known = self.client.device().is_none();
        if !gpu::is_device_lost(&error) || !is_already_known && !self.devices.may_recover() {
            return Err(self
                .client
                .rescue(error, self.state.document.whole_figure()));
        }
        // Some drivers open no new device while anything of the lost one is left.
        self.client.stop_worker();
        for viewport in self.viewports() {
            viewport.release_device();
        }
        Ok(())
    }

    fn replace_device(&mut self, set_aside: SetAside) -> Result<()> {
        // A new error replaces the cause, so that a device loss here is not mistaken for the one
        // that is being handled.
        let device = self.reopen_device().map_err(|error| {
            anyhow!("the graphics device stopped working, and could not be opened again: {error:#}")
        })?;
        self.state.jobs.device_name = device.name.clone();
        // A running clock would ask for the figure that was set aside again and again.
        self.state.presentation.clock_read_at = None;
        let mut message = String::from("The graphics device was reset, and has been opened again.");
        if let Some(notice) = device.fallback_notice() {
            message += &format!("\n{notice}");
        }
        self.state.interface.warn(message);
        self.client.start_worker(device, set_aside)?;
        self.pass_on_changes();
        Ok(())
    }

    fn reopen_device(&mut self) -> Result<Arc<Device>> {
        let lost_name = &self.state.jobs.device_name;
        let (device, surface) = self.devices.reopen(&self.main.window, lost_name)?;
        self.main.reopen(&device, surface)?;
        if let Some(presenter) = &mut self.presenter {
            let surface = device.create_surface(&presenter.viewport.window)?;
            presenter.viewport.reopen(&device, surface)?;
        }
        Ok(device)
    }
}
