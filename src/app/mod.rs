//! The window. `cli` calls [`run`], which starts winit's event loop and returns when the user
//! quits.
//!
//! The keys and the panels (`panels/`) turn input into commands (`commands/`), which change the state
//! (`state/`). A second thread (`worker/`) draws whatever the figure has become, and the window shows
//! that thread's latest picture, so a slow picture never blocks input. `files/` saves and opens, and
//! `window/` ties all these parts together.

mod commands;
mod files;
mod launch;
mod panels;
mod state;
mod window;
mod worker;
mod worker_client;

use crate::content::background::Running;
use anyhow::{Context, Error, Result, anyhow};
pub use commands::table::entries as command_entries;
pub use launch::Launch;
pub use state::document::course::Course;
use std::time::Duration;
use window::Windows;
pub use window::painter::compile_pipeline;
use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop, EventLoopProxy};
use winit::window::WindowId;
use worker::messages::Report;

/// How long quitting waits for cancelled work, so that it can free the device and delete its
/// temporary files. Work that cannot be interrupted ends with the process.
const WAIT_FOR_CANCELLED_WORK: Duration = Duration::from_millis(200);

pub fn run(launch: Launch) -> Result<()> {
    let mut builder = EventLoop::with_user_event();
    // The default menu of macOS takes Cmd+Q, and ends the program with no chance to ask the user.
    #[cfg(target_os = "macos")]
    winit::platform::macos::EventLoopBuilderExtMacOS::with_default_menu(&mut builder, false);
    let events = builder.build().map_err(|cause| {
        let cause = cause.to_string();
        // winit's message starts with a location in winit's source, which users do not need.
        let cause = cause.split_once(": ").map_or(&*cause, |(_, rest)| rest);
        anyhow!(
            "there is no display to open a window on; set DISPLAY or WAYLAND_DISPLAY, or draw \
             without one: texelscope render --preset room -o room.png ({cause})"
        )
    })?;
    let mut app = App {
        launch: Some(launch),
        reports: events.create_proxy(),
        windows: None,
        failure: None,
    };
    let ended = events.run_app(&mut app).context(
        "the connection to the display was lost; any unsaved work is offered at the next start",
    );
    app.failure.map_or(ended, Err)
}

struct App {
    launch: Option<Launch>,
    reports: EventLoopProxy<Report>,
    windows: Option<Windows>,
    failure: Option<Error>,
}

impl App {
    /// Runs `task` on the windows, and ends the event loop if it fails or the user has quit.
    fn with_window(
        &mut self,
        events: &ActiveEventLoop,
        task: impl FnOnce(&mut Windows) -> Result<()>,
    ) {
        if let Some(windows) = self.windows.as_mut().filter(|_| !events.exiting()) {
            self.failure = task(windows)
                .or_else(|error| windows.recover_from(error))
                .err();
            windows.settle_quit_request();
            if self.failure.is_some() || windows.is_quitting() {
                events.exit();
            }
        }
    }
}

impl ApplicationHandler<Report> for App {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        let Some(launch) = self.launch.take() else {
            return;
        };
        match Windows::new(events, launch, self.reports.clone()) {
            Ok(windows) => self.windows = Some(windows),
            Err(error) => {
                self.failure = Some(error);
                events.exit();
            }
        }
    }

    fn window_event(&mut self, events: &ActiveEventLoop, id: WindowId, event: WindowEvent) {
        self.with_window(events, |windows| windows.on_event(id, &event));
    }

    fn user_event(&mut self, events: &ActiveEventLoop, report: Report) {
        self.with_window(events, |windows| windows.on_report(report));
    }

    fn about_to_wait(&mut self, events: &ActiveEventLoop) {
        let wake_at = self
            .windows
            .as_mut()
            .filter(|_| !events.exiting())
            .and_then(|windows| {
                windows.update_presenter_window(events);
                windows.wake()
            });
        events.set_control_flow(wake_at.map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        // The Vulkan surface must be destroyed while the display is still connected.
        self.windows = None;
        Running::all_end_within(WAIT_FOR_CANCELLED_WORK);
    }
}
