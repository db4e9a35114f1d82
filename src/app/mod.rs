//! The window. Input changes the figure and nothing else; a worker thread draws whatever the figure
//! has become, and the window shows the worker's latest picture.

mod editor;
mod input;
mod painter;
mod panels;
mod window;
mod worker;
mod worker_client;

use anyhow::{Context, Error, Result, anyhow};
pub use editor::course::Course;
pub use editor::launch::Launch;
pub use input::keys;
use std::time::Instant;
use window::MainWindow;
use winit::application::ApplicationHandler;
use winit::event::{StartCause, WindowEvent};
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop, EventLoopProxy};
use winit::window::WindowId;
use worker::messages::Report;

pub fn run(launch: Launch) -> Result<()> {
    let events = EventLoop::with_user_event().build().map_err(|_| {
        anyhow!(
            "there is no display to open a window on; set DISPLAY or WAYLAND_DISPLAY, or draw \
             without one: texelscope render --preset room -o room.png"
        )
    })?;
    let mut app =
        App { launch: Some(launch), reports: events.create_proxy(), main_window: None, failure: None };
    let ended = events
        .run_app(&mut app)
        .context("the connection to the display was lost; any unsaved work is offered at the next start");
    app.failure.map_or(ended, Err)
}

struct App {
    launch: Option<Launch>,
    reports: EventLoopProxy<Report>,
    main_window: Option<MainWindow>,
    failure: Option<Error>,
}

impl App {
    fn with_window(&mut self, events: &ActiveEventLoop, task: impl FnOnce(&mut MainWindow) -> Result<()>) {
        if let Some(main_window) = self.main_window.as_mut().filter(|_| !events.exiting()) {
            self.failure = task(main_window).err().map(|error| main_window.rescue(error));
            if self.failure.is_some() || main_window.state.quitting {
                events.exit();
            }
        }
    }
}

impl ApplicationHandler<Report> for App {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        match self
            .launch
            .take()
            .map(|launch| MainWindow::new(events, launch, self.reports.clone()))
            .transpose()
        {
            Ok(main_window) => self.main_window = main_window.or(self.main_window.take()),
            Err(error) => {
                self.failure = Some(error);
                events.exit();
            }
        }
    }

    fn new_events(&mut self, _: &ActiveEventLoop, _: StartCause) {
        if let Some(main_window) = &mut self.main_window
            && main_window.wake_at.take_if(|time| *time <= Instant::now()).is_some()
        {
            main_window.window.request_redraw();
        }
    }

    fn window_event(&mut self, events: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        self.with_window(events, |main_window| main_window.on_event(&event));
    }

    fn user_event(&mut self, events: &ActiveEventLoop, report: Report) {
        self.with_window(events, |main_window| main_window.on_report(report));
    }

    fn about_to_wait(&mut self, events: &ActiveEventLoop) {
        let wake_at = self.main_window.as_ref().and_then(|main_window| main_window.wake_at);
        events.set_control_flow(wake_at.map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        // The surface must go while the display is still connected.
        self.main_window = None;
    }
}
