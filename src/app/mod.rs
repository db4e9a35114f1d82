//! The window. Input changes the figure and nothing else; a worker thread draws whatever the figure
//! has become, and the window shows the worker's latest picture.

mod actions;
mod bringing;
mod caption;
mod code;
mod course;
mod drafts;
mod easel;
mod exchange;
mod fonts;
mod help;
mod history;
mod interface;
pub mod keys;
mod output_panel;
mod painter;
mod panel;
mod picker;
mod pointer;
mod shell;
mod state;
mod studio;
mod tools;
mod widgets;
mod worker;

use crate::figure::Figure;
use anyhow::{Context, Error, Result, anyhow};
pub use course::Course;
use shell::Shell;
use std::path::PathBuf;
use std::time::Instant;
use winit::application::ApplicationHandler;
use winit::event::{StartCause, WindowEvent};
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop, EventLoopProxy};
use winit::window::WindowId;
use worker::Report;

pub struct Launch {
    pub figure: Figure,
    pub course: Course,
    /// That of the figure or its lesson.
    pub file: Option<PathBuf>,
    pub capture_size: Option<[u32; 2]>,
    pub presenting: bool,
    pub exits_when_drawn: bool,
    pub captures: PathBuf,
    pub device: Option<String>,
    pub validate: bool,
}

pub fn run(launch: Launch) -> Result<()> {
    let events = EventLoop::with_user_event().build().map_err(|_| {
        anyhow!(
            "there is no display to open a window on; set DISPLAY or WAYLAND_DISPLAY, or draw \
             without one: texelscope render --preset room -o room.png"
        )
    })?;
    let mut app = App { launch: Some(launch), reports: events.create_proxy(), shell: None, failure: None };
    let ended = events
        .run_app(&mut app)
        .context("the connection to the display was lost; any unsaved work is offered at the next start");
    app.failure.map_or(ended, Err)
}

struct App {
    launch: Option<Launch>,
    reports: EventLoopProxy<Report>,
    shell: Option<Shell>,
    failure: Option<Error>,
}

impl App {
    fn with_shell(&mut self, events: &ActiveEventLoop, task: impl FnOnce(&mut Shell) -> Result<()>) {
        if let Some(shell) = self.shell.as_mut().filter(|_| !events.exiting()) {
            self.failure = task(shell).err().map(|error| shell.rescue(error));
            if self.failure.is_some() || shell.state.quitting {
                events.exit();
            }
        }
    }
}

impl ApplicationHandler<Report> for App {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        match self.launch.take().map(|launch| Shell::new(events, launch, self.reports.clone())).transpose() {
            Ok(shell) => self.shell = shell.or(self.shell.take()),
            Err(error) => {
                self.failure = Some(error);
                events.exit();
            }
        }
    }

    fn new_events(&mut self, _: &ActiveEventLoop, _: StartCause) {
        if let Some(shell) = &mut self.shell
            && shell.wake_at.take_if(|time| *time <= Instant::now()).is_some()
        {
            shell.window.request_redraw();
        }
    }

    fn window_event(&mut self, events: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        self.with_shell(events, |shell| shell.on_event(&event));
    }

    fn user_event(&mut self, events: &ActiveEventLoop, report: Report) {
        self.with_shell(events, |shell| shell.on_report(report));
    }

    fn about_to_wait(&mut self, events: &ActiveEventLoop) {
        let wake_at = self.shell.as_ref().and_then(|shell| shell.wake_at);
        events.set_control_flow(wake_at.map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        // The surface must go while the display is still connected.
        self.shell = None;
    }
}
