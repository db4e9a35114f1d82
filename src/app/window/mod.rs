//! Runs the main window and the presenter's window: turns their events into commands, keeps the
//! worker thread up to date, and paints each frame.
//!
//! This is the only part of `app/` that needs a display. `input.rs` and `drawing.rs` add methods to
//! [`Windows`].

mod devices;
mod drawing;
mod input;
pub mod painter;
mod scaling;
mod screens;
mod viewport;

use super::commands::command::PresentCommand;
use super::files::preferences;
use super::launch::Launch;
use super::panels;
use super::state::State;
use super::state::interface::WindowArea;
use super::state::preferences::{Preferences, WindowSize};
use super::state::presentation::FullScreenRequest;
use super::worker::messages::Report;
use super::worker_client::WorkerClient;
use crate::figure::Rect;
use crate::gpu;
use anyhow::Result;
use devices::Devices;
use screens::Arrangement;
use std::time::Instant;
use viewport::{NewWindow, Viewport};
use winit::dpi::{LogicalSize, PhysicalPosition, PhysicalSize};
use winit::event_loop::{ActiveEventLoop, EventLoopProxy};
use winit::keyboard::ModifiersState;
use winit::raw_window_handle::HasDisplayHandle;
use winit::window::{Fullscreen, WindowId};

#[derive(Clone, Copy, PartialEq)]
enum Which {
    Main,
    Presenter,
}

pub struct Windows {
    state: State,
    client: WorkerClient,
    presenter: Option<PresenterWindow>,
    main: Viewport,
    devices: Devices,
    reports: EventLoopProxy<Report>,
    modifiers: ModifiersState,
    title: String,
    exits_when_drawn: bool,
    /// When the window was last painted while it waited for its first picture.
    last_early_paint: Option<Instant>,
    opened_at: Instant,
    /// Whether the figure has chosen the window's size, which is then not remembered.
    has_figures_size: bool,
    /// The preferences as their file has them.
    saved_preferences: Preferences,
}

struct PresenterWindow {
    viewport: Viewport,
    /// The rectangle of this window that shows the picture, in pixels.
    picture: Rect,
    arrangement: Arrangement,
    /// The position and size that the main window goes back to when this window closes.
    main_before: (Option<PhysicalPosition<i32>>, PhysicalSize<u32>),
}

impl Windows {
    pub fn new(
        events: &ActiveEventLoop,
        launch: Launch,
        reports: EventLoopProxy<Report>,
    ) -> Result<Self> {
        gpu::enable_screen_change_events(events.display_handle()?.as_raw());
        let preferences = preferences::load();
        let figure_size = launch.figure.size;
        let remembered = preferences.window.filter(|_| figure_size.is_none());
        let size = scaling::size_at_launch(events, figure_size, remembered);
        let opened = NewWindow::open(events, "Texelscope", size, reports.clone())?;
        if remembered.is_some_and(|size| size.is_maximized) {
            opened.window.set_maximized(true);
        }
        let devices = Devices::new(&launch);
        let (device, surface) = devices.open(&opened.window)?;

        // The worker starts on the first picture while the rest is made.
        let mut client = WorkerClient::start(device.clone(), &launch, reports.clone())?;
        let exits_when_drawn = launch.exits_when_drawn;
        let mut state = launch.into_state(preferences.clone(), device.name.clone());
        if let Some(notice) = device.fallback_notice() {
            state.interface.warn(notice);
        }
        let zoom = scaling::zoom(scaling::screen_points(opened.window.current_monitor()));
        state.interface.window = WindowArea {
            pixels: <[u32; 2]>::from(opened.window.inner_size())
                .map(|side| side.max(1))
                .into(),
            pixels_per_point: opened.window.scale_factor() as f32 * zoom,
        };
        client.send_jobs(&mut state);

        Ok(Self {
            state,
            client,
            presenter: None,
            main: Viewport::new(&device, opened, surface)?,
            devices,
            reports,
            modifiers: ModifiersState::empty(),
            title: String::new(),
            exits_when_drawn,
            last_early_paint: None,
            opened_at: Instant::now(),
            has_figures_size: figure_size.is_some(),
            saved_preferences: preferences,
        })
    }

    pub fn is_quitting(&self) -> bool {
        self.state.jobs.is_quitting
    }

    fn which(&self, id: WindowId) -> Option<Which> {
        if id == self.main.window.id() {
            return Some(Which::Main);
        }
        let presenter = self.presenter.as_ref()?;
        (id == presenter.viewport.window.id()).then_some(Which::Presenter)
    }

    /// Returns the window that has the controls, which receives all typing.
    fn with_controls(&self) -> Which {
        match self.presenter {
            Some(_) => Which::Presenter,
            None => Which::Main,
        }
    }

    fn viewport(&mut self, which: Which) -> &mut Viewport {
        match (which, &mut self.presenter) {
            (Which::Presenter, Some(presenter)) => &mut presenter.viewport,
            _ => &mut self.main,
        }
    }

    fn viewports(&mut self) -> impl Iterator<Item = &mut Viewport> {
        let presenter = self
            .presenter
            .as_mut()
            .map(|presenter| &mut presenter.viewport);
        [&mut self.main].into_iter().chain(presenter)
    }

    fn request_redraws(&mut self) {
        for viewport in self.viewports() {
            viewport.window.request_redraw();
        }
    }

    /// Requests a redraw of each window that is due for one, and returns when the next is due.
    pub fn wake(&mut self) -> Option<Instant> {
        let now = Instant::now();
        for viewport in self.viewports() {
            if viewport.wake_at.take_if(|time| *time <= now).is_some() {
                viewport.window.request_redraw();
            }
        }
        self.viewports()
            .filter_map(|viewport| viewport.wake_at)
            .min()
    }

    /// Opens or closes the presenter's window to match the state. If that window cannot open, the
    /// lecture goes on without it.
    pub fn update_presenter_window(&mut self, events: &ActiveEventLoop) {
        let is_as_wanted = self.state.presentation.has_presenter() == self.presenter.is_some();
        if is_as_wanted || self.client.device().is_none() {
            return;
        }
        if let Some(presenter) = self.presenter.take() {
            let (position, size) = presenter.main_before;
            self.main.window.set_fullscreen(None);
            if let Some(position) = position {
                self.main.window.set_outer_position(position);
            }
            let _ = self.main.window.request_inner_size(size);
        } else if let Err(error) = self.open_presenter_window(events) {
            self.state.presentation.presenter_since = None;
            self.state.interface.report_error(&error);
        }
        self.request_redraws();
    }

    fn open_presenter_window(&mut self, events: &ActiveEventLoop) -> Result<()> {
        let Some(device) = self.client.device() else {
            return Ok(());
        };
        let main = &self.main.window;
        let main_before = (main.outer_position().ok(), main.inner_size());
        let size = LogicalSize::new(1000, 640).into();
        let opened = NewWindow::open(events, "Presenter: Texelscope", size, self.reports.clone())?;
        let surface = device.create_surface(&opened.window)?;
        self.presenter = Some(PresenterWindow {
            viewport: Viewport::new(device, opened, surface)?,
            picture: Rect::default(),
            arrangement: Arrangement::default(),
            main_before,
        });
        Ok(())
    }

    fn close_presenter_window(&mut self) {
        if self.state.presentation.has_presenter() {
            self.state.apply(PresentCommand::TogglePresenterWindow);
            self.request_redraws();
        }
    }

    /// Runs egui once in one window, over the input that has come so far.
    fn run_interface(&mut self, which: Which) {
        self.measure_main_window();
        let state = &mut self.state;
        match (which, &mut self.presenter) {
            (
                Which::Presenter,
                Some(PresenterWindow {
                    viewport, picture, ..
                }),
            ) => viewport.run(|ui| *picture = panels::run_presenter(ui, state)),
            _ => self.main.run(|ui| panels::run_main(ui, state)),
        }
        if !self.is_mid_gesture() {
            self.state.document.finish_change();
        }
    }

    fn is_mid_gesture(&mut self) -> bool {
        self.viewports()
            .any(|viewport| panels::is_mid_gesture(viewport.context()))
    }

    fn measure_main_window(&mut self) {
        if !self.main.extent.contains(&0) {
            self.state.interface.window = WindowArea {
                pixels: self.main.extent.into(),
                pixels_per_point: self.main.pixels_per_point(),
            };
        }
    }

    /// Updates the worker, the files, full screen and the window's title to match the state.
    fn pass_on_changes(&mut self) {
        let window = &self.main.window;
        if let Some(request) = self.state.presentation.full_screen_request.take() {
            let is_wanted = match request {
                FullScreenRequest::Enter => true,
                FullScreenRequest::Leave => false,
                FullScreenRequest::Toggle => window.fullscreen().is_none(),
            };
            window.set_fullscreen(is_wanted.then_some(Fullscreen::Borderless(None)));
        }
        self.measure_main_window();
        self.client.send_jobs(&mut self.state);
        if !self.is_mid_gesture() {
            self.save_preferences_unless_only_resized();
        }

        let title = window_title(&self.state);
        if title != self.title {
            self.main.window.set_title(&title);
            self.title = title;
        }
    }

    /// Notes the size that the user has given the main window.
    fn note_window_size(&mut self) {
        let window = &self.main.window;
        let is_chosen_by_user = !self.has_figures_size
            && !self.state.document.is_presenting()
            && window.fullscreen().is_none();
        if is_chosen_by_user {
            let is_maximized = window.is_maximized();
            let size = &mut self.state.interface.preferences.window;
            let points = match size {
                Some(before) if is_maximized => before.points,
                _ => window
                    .inner_size()
                    .to_logical::<f32>(window.scale_factor())
                    .into(),
            };
            *size = Some(WindowSize {
                points,
                is_maximized,
            });
        }
    }

    /// The size changes too often to be written each time, so it waits until the window closes.
    fn save_preferences_unless_only_resized(&mut self) {
        let current = &self.state.interface.preferences;
        let with_old_size = Preferences {
            window: self.saved_preferences.window,
            ..current.clone()
        };
        if with_old_size != self.saved_preferences {
            preferences::save(current);
            self.saved_preferences = current.clone();
        }
    }
}

impl Drop for Windows {
    fn drop(&mut self) {
        if self.state.interface.preferences != self.saved_preferences {
            preferences::save(&self.state.interface.preferences);
        }
    }
}

/// Returns a title such as "Texelscope: Mipmaps *", where the star marks an unsaved lesson.
fn window_title(state: &State) -> String {
    const MAX_CHARACTERS: usize = 200;

    let mut title = String::from("Texelscope");
    let figure_title = &state.document.figure().title;
    if !figure_title.is_empty() {
        title += ": ";
        title.extend(
            figure_title
                .chars()
                .filter(|c| !c.is_control())
                .take(MAX_CHARACTERS),
        );
    }
    let lesson = state.document.course().user_lesson();
    if lesson.is_some_and(|draft| draft.is_unsaved()) {
        title += " *";
    }
    title
}
