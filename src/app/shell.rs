//! The window with all that hangs on it, and what happens in each frame.

use super::actions::Action;
use super::painter::Painter;
use super::state::{Request, State};
use super::worker::{Frame, Job, Report, Worker};
use super::{Launch, bringing, interface, keys, panel};
use crate::content::files;
use crate::figure::Figure;
use crate::figure::schema::Scene;
use crate::gpu::{Adapter, Device, Instance, Presenter, Surface};
use anyhow::{Context, Result};
use std::path::PathBuf;
use std::sync::Arc;
use std::thread;
use std::time::Instant;
use winit::dpi::{LogicalSize, PhysicalSize, Size};
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoopProxy};
use winit::keyboard::ModifiersState;
use winit::raw_window_handle::HasDisplayHandle;
use winit::window::{Fullscreen, Window};

pub struct Shell {
    pub state: State,
    /// When the interface next changes by itself.
    pub wake_at: Option<Instant>,
    worker: Worker,
    reports: EventLoopProxy<Report>,
    captures: PathBuf,
    /// What the worker was last asked to show.
    asked: Option<(Figure, [u32; 2])>,
    frame: Option<Frame>,
    /// What to go back to if a change cannot be drawn.
    last_good: Option<Figure>,
    painter: Painter,
    presenter: Presenter,
    input: egui_winit::State,
    modifiers: ModifiersState,
    title: String,
    hidden: bool,
    pub window: Arc<Window>,
}

impl Shell {
    pub fn new(events: &ActiveEventLoop, launch: Launch, reports: EventLoopProxy<Report>) -> Result<Self> {
        let instance = Instance::new(Some(events.display_handle()?.as_raw()), launch.validate)?;
        let attributes = Window::default_attributes()
            .with_title("Texelscope")
            .with_inner_size(first_size(events, &launch.figure));
        let window = Arc::new(
            events
                .create_window(attributes)
                .context("cannot open a window; `texelscope render` needs none")?,
        );
        let surface = Surface::new(&instance, &window)?;
        let device = Device::new(Adapter::choose(&instance, launch.device.as_deref(), Some(&surface))?)?;
        let presenter = Presenter::new(&device, surface)?;
        let largest_texture = device.limits.max_image_dimension2_d.min(4096) as usize;
        let scale = Some(window.scale_factor() as f32);
        let mut shell = Self {
            worker: Worker::start(device.clone(), launch.captures.clone(), reports.clone())?,
            reports,
            captures: launch.captures.clone(),
            state: State::new(launch, device.name.clone()),
            wake_at: None,
            asked: None,
            frame: None,
            last_good: None,
            painter: Painter::new(&device, presenter.format())?,
            presenter,
            input: egui_winit::State::new(
                interface::context(),
                egui::ViewportId::ROOT,
                &window,
                scale,
                None,
                Some(largest_texture),
            ),
            modifiers: ModifiersState::empty(),
            title: String::new(),
            hidden: false,
            window,
        };
        shell.pass_on_changes();
        Ok(shell)
    }

    pub fn on_event(&mut self, event: &WindowEvent) -> Result<()> {
        match event {
            WindowEvent::RedrawRequested => return self.redraw(),
            WindowEvent::CloseRequested | WindowEvent::Destroyed => self.state.quitting = true,
            WindowEvent::ModifiersChanged(modifiers) => self.modifiers = modifiers.state(),
            // Files that are dropped together arrive one by one, before the next frame.
            WindowEvent::DroppedFile(path) => match self.state.requests.last_mut() {
                Some(Request::Open(paths)) => paths.push(path.clone()),
                _ => self.state.requests.push(Request::Open(vec![path.clone()])),
            },
            WindowEvent::Occluded(hidden) => self.hidden = *hidden,
            // Before egui, which would take Tab and the arrows to move its focus.
            WindowEvent::KeyboardInput { event: key, is_synthetic: false, .. }
                if !self.input.egui_ctx().text_edit_focused() =>
            {
                if let Some(action) = keys::action(&key.logical_key, key.physical_key, self.modifiers) {
                    if key.state.is_pressed() && (!key.repeat || action.repeats()) {
                        self.state.apply(action);
                        self.pass_on_changes();
                        self.window.request_redraw();
                    }
                    if action == Action::Reference && !key.state.is_pressed() {
                        self.state.tools.reference_held = false;
                        self.window.request_redraw();
                    }
                    return Ok(());
                }
            }
            WindowEvent::Focused(false) => self.state.tools.reference_held = false,
            _ => {}
        }
        if self.input.on_window_event(&self.window, event).repaint {
            self.window.request_redraw();
        }
        Ok(())
    }

    pub fn on_report(&mut self, report: Report) -> Result<()> {
        match report {
            Report::Drawn(frame) => {
                if frame.figure == self.state.shown_figure() {
                    self.last_good = Some(self.state.figure.clone());
                    if frame.is_final {
                        self.state.schedule_doubling();
                    }
                }
                self.state.fits.clone_from(&frame.fits);
                self.state.busy_since = None;
                self.frame = Some(*frame);
            }
            Report::Captured(Ok(path)) => self.state.tell(format!("Saved {}", path.display())),
            Report::Captured(Err(error))
            | Report::Brought(Err(error))
            | Report::Opened(Err(error), _)
            | Report::Reloaded(Err(error)) => self.state.complain(&error),
            Report::Brought(Ok(paths)) => self.state.requests.push(Request::Open(paths)),
            Report::Opened(Ok(opened), as_pictures) => {
                if let Some((_, file)) = &opened.figure {
                    (self.state.figure_files, self.state.preset) = (vec![file.clone()], None);
                }
                let figure = opened.apply(Some(self.state.figure.clone()), as_pictures);
                self.state.show(figure.unwrap_or_default());
            }
            Report::Reloaded(Ok(mut paths)) => {
                self.state.tell(format!(
                    "Reloaded {}",
                    paths.iter().map(|path| files::name(path)).collect::<Vec<_>>().join(", ")
                ));
                paths.retain(|path| {
                    self.state.figure_files.contains(path) && crate::export::open::holds_figure(path)
                });
                self.state.requests.push(Request::Open(paths));
            }
            Report::Refused(figure, error) => {
                let Some(frame) = &self.frame else { return Err(error) };
                self.state.complain(&error);
                self.state.busy_since = None;
                let shown = self.state.shown_figure();
                if shown == (Figure { time: shown.time, ..*figure }) {
                    self.state.tools.carried = None;
                    self.state.show(self.last_good.clone().unwrap_or_else(|| frame.figure.clone()));
                }
            }
            Report::Stopped => anyhow::bail!("drawing stopped unexpectedly"),
        }
        self.window.request_redraw();
        Ok(())
    }

    fn fulfil(&mut self, request: Request) {
        let (reports, folder) = (self.reports.clone(), self.captures.clone());
        match request {
            Request::Capture => self.worker.send(Job::Capture(self.state.settled_figure(), self.state.size)),
            Request::FullScreen => self
                .window
                .set_fullscreen(self.window.fullscreen().is_none().then_some(Fullscreen::Borderless(None))),
            Request::Open(paths) => {
                self.worker.send(Job::Open(paths, self.state.settings().scene == Scene::Flat))
            }
            Request::Dialog => {
                drop(thread::spawn(move || reports.send_event(Report::Brought(bringing::ask())).is_ok()))
            }
            Request::Paste => drop(thread::spawn(move || {
                reports.send_event(Report::Brought(bringing::paste(&folder))).is_ok()
            })),
        }
    }

    /// Makes the worker and the window follow the state.
    fn pass_on_changes(&mut self) {
        let [width, height]: [u32; 2] = self.window.inner_size().into();
        if width > 0 && height > 0 {
            let scale = egui_winit::pixels_per_point(self.input.egui_ctx(), &self.window);
            self.state.has_room_for_panel = width as f32 >= 2.0 * panel::WIDTH * scale;
            let taken = if self.state.shows_panel() { (panel::WIDTH * scale).round() as u32 } else { 0 };
            self.state.size = [width - taken, height];
        }
        let wanted = (self.state.shown_figure(), self.state.size);
        for request in std::mem::take(&mut self.state.requests) {
            self.fulfil(request);
        }
        if self.asked.as_ref() != Some(&wanted) {
            self.worker.send(Job::Show(wanted.0.clone(), wanted.1));
            self.asked = Some(wanted);
            self.state.busy_since.get_or_insert(Instant::now());
        }
        if self.title != self.state.figure.title {
            self.title.clone_from(&self.state.figure.title);
            let own: String = self.title.chars().filter(|c| !c.is_control()).take(200).collect();
            self.window.set_title(&if own.is_empty() {
                "Texelscope".into()
            } else {
                format!("Texelscope: {own}")
            });
        }
    }

    fn redraw(&mut self) -> Result<()> {
        let size = self.window.inner_size();
        if self.hidden || size.width == 0 || size.height == 0 {
            return Ok(());
        }
        self.state.advance_clock();
        self.state.double_if_due();
        let context = self.input.egui_ctx().clone();
        let mut output = context
            .run_ui(self.input.take_egui_input(&self.window), |ui| interface::show(ui, &mut self.state));
        self.input.handle_platform_output(&self.window, std::mem::take(&mut output.platform_output));
        self.pass_on_changes();
        let delay =
            output.viewport_output.get(&egui::ViewportId::ROOT).map(|viewport| viewport.repaint_delay);
        self.wake_at = delay
            .and_then(|delay| Instant::now().checked_add(delay))
            .into_iter()
            .chain(self.state.tools.next_doubling)
            .min();

        let meshes = context.tessellate(std::mem::take(&mut output.shapes), output.pixels_per_point);
        let Self { painter, presenter, frame, state, .. } = self;
        let picture = frame.as_ref().map(|frame| (frame, state.size));
        painter.with_textures(&mut output.textures_delta, |painter| {
            presenter.frame(|commands, target| {
                painter.paint(commands, target, picture, &meshes, output.pixels_per_point)
            })
        })
    }
}

/// The figure's own size, or else a 16:9 picture and the panel, on most of the screen.
fn first_size(events: &ActiveEventLoop, figure: &Figure) -> Size {
    const LARGEST: u32 = 8192;
    if let Some(size) = figure.size {
        return PhysicalSize::<u32>::from(size.map(|side| side.min(LARGEST))).into();
    }
    let monitor = events.primary_monitor().or_else(|| events.available_monitors().next());
    let screen = monitor.map(|monitor| monitor.size().to_logical::<f64>(monitor.scale_factor()));
    let screen = screen.unwrap_or(LogicalSize::new(1920.0, 1080.0));
    let panel = f64::from(panel::WIDTH);
    let picture = (0.9 * screen.width - panel).min(0.8 * screen.height * 16.0 / 9.0).clamp(640.0, 1920.0);
    let sixteenths = (picture / 16.0).floor();
    LogicalSize::new(16.0 * sixteenths + panel, 9.0 * sixteenths).into()
}
