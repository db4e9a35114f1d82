//! The window with all that hangs on it, and what happens in each frame.

use super::editor::actions::Action;
use super::editor::launch::Launch;
use super::editor::panel_state::PANEL_WIDTH;
use super::editor::state::{Request, State};
use super::input::{keys, scaling};
use super::painter::Painter;
use super::panels::{self, fonts, theme};
use super::worker::messages::Report;
use super::worker_client::WorkerClient;
use crate::figure::Figure;
use crate::gpu::{Adapter, Device, Instance, Presenter, Surface};
use anyhow::{Context, Error, Result};
use std::sync::Arc;
use std::time::Instant;
use winit::dpi::{LogicalSize, PhysicalSize, Size};
use winit::event::{KeyEvent, WindowEvent};
use winit::event_loop::{ActiveEventLoop, EventLoopProxy};
use winit::keyboard::ModifiersState;
use winit::raw_window_handle::HasDisplayHandle;
use winit::window::{Fullscreen, Window};

pub struct MainWindow {
    pub state: State,
    /// When the interface next changes by itself.
    pub wake_at: Option<Instant>,
    client: WorkerClient,
    painter: Painter,
    presenter: Presenter,
    input: egui_winit::State,
    /// What egui has put out since the last frame.
    output: egui::FullOutput,
    /// Whether a hotkey has changed the state since egui last saw it.
    is_interface_stale: bool,
    /// The swapchain's.
    extent: [u32; 2],
    modifiers: ModifiersState,
    title: String,
    hidden: bool,
    exits_when_drawn: bool,
    pub window: Arc<Window>,
}

impl MainWindow {
    pub fn new(events: &ActiveEventLoop, launch: Launch, reports: EventLoopProxy<Report>) -> Result<Self> {
        let instance = Instance::new(Some(events.display_handle()?.as_raw()), launch.validate)?;
        let attributes = Window::default_attributes()
            .with_title("Texelscope")
            .with_inner_size(first_size(events, &launch.figure));
        // The name by which a desktop finds the entry that goes with the window.
        #[cfg(all(unix, not(target_os = "macos")))]
        let attributes = winit::platform::wayland::WindowAttributesExtWayland::with_name(
            attributes,
            "texelscope",
            "texelscope",
        );
        let window = Arc::new(
            events
                .create_window(attributes)
                .context("cannot open a window; `texelscope render` needs none")?,
        );
        let surface = Surface::new(&instance, &window)?;
        let device = Device::new(Adapter::choose(&instance, launch.device.as_deref(), Some(&surface))?)?;

        // The worker starts on the first picture while the rest is made.
        let mut client = WorkerClient::start(device.clone(), launch.captures.clone(), reports)?;
        let exits_when_drawn = launch.exits_when_drawn;
        let mut state = State::new(launch, device.name.clone());
        let scale = window.scale_factor() as f32;
        state.fit_window(window.inner_size().into(), scale);
        client.ask(&mut state);

        let presenter = Presenter::new(&device, surface)?;
        let largest_texture = device.limits.max_image_dimension2_d.min(4096) as usize;
        Ok(Self {
            state,
            wake_at: None,
            client,
            painter: Painter::new(&device, presenter.format())?,
            presenter,
            input: egui_winit::State::new(
                theme::context(),
                egui::ViewportId::ROOT,
                &window,
                Some(scale),
                None,
                Some(largest_texture),
            ),
            output: egui::FullOutput::default(),
            is_interface_stale: false,
            extent: window.inner_size().into(),
            modifiers: ModifiersState::empty(),
            title: String::new(),
            hidden: false,
            exits_when_drawn,
            window,
        })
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
            // A key may come before the next frame.
            WindowEvent::Resized(_) => {
                self.extent = self.presenter.extent()?.unwrap_or(self.extent);
                self.is_interface_stale = true;
            }
            WindowEvent::Occluded(hidden) => self.hidden = *hidden,
            // Before egui, which would take Tab and the arrows to move its focus.
            WindowEvent::KeyboardInput { event: key, is_synthetic: false, .. } if self.take_hotkey(key) => {
                return Ok(());
            }
            WindowEvent::Focused(false) => self.state.tools.reference_held = false,
            _ => {}
        }
        if self.input.on_window_event(&self.window, event).repaint {
            self.window.request_redraw();
        }
        Ok(())
    }

    /// Whether the key is one, and not something being typed.
    fn take_hotkey(&mut self, key: &KeyEvent) -> bool {
        let (action, is_pressed) =
            (keys::action(&key.logical_key, key.physical_key, self.modifiers), key.state.is_pressed());
        self.state.tools.reference_held &= is_pressed || action != Some(Action::Reference);
        // The input before this key may have opened or closed a field. egui takes one pass to hear of
        // that, and another to move the focus.
        if is_pressed && (self.is_interface_stale || !self.input.egui_input().events.is_empty()) {
            (0..2).for_each(|_| self.run_interface());
            self.window.request_redraw();
        }
        let context = self.input.egui_ctx();
        let is_typing = self.state.picker.is_some() || context.text_edit_focused();
        let is_for_egui = |action: &Action| {
            is_typing && !action.works_while_typing() || *action == Action::Close && context.any_popup_open()
        };
        let Some(action) = action.filter(|action| !is_for_egui(action)) else { return false };
        if is_pressed && (!key.repeat || action.repeats()) {
            self.state.apply(action);
            self.is_interface_stale = true;
            self.pass_on_changes();
        }
        self.window.request_redraw();
        true
    }

    pub fn on_report(&mut self, report: Report) -> Result<()> {
        self.window.request_redraw();
        self.client.receive(report, &mut self.state, self.input.egui_ctx())
    }

    pub fn rescue(&self, error: Error) -> Error {
        self.client.rescue(error, &self.state.figure)
    }

    /// Makes the worker and the window follow the state.
    fn pass_on_changes(&mut self) {
        if let Some(wanted) = self.state.full_screen.take() {
            let is_on = wanted.unwrap_or(self.window.fullscreen().is_none());
            self.window.set_fullscreen(is_on.then_some(Fullscreen::Borderless(None)));
        }
        self.state.fit_window(self.extent, self.pixels_per_point());
        self.client.ask(&mut self.state);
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

    /// The swapchain's.
    fn pixels_per_point(&self) -> f32 {
        let windows = egui_winit::pixels_per_point(self.input.egui_ctx(), &self.window);
        scaling::swapchain_pixels_per_point(self.window.inner_size().into(), windows, self.extent)
    }

    /// One pass of egui over the input so far. It draws nothing.
    fn run_interface(&mut self) {
        let (context, pixels_per_point) = (self.input.egui_ctx().clone(), self.pixels_per_point());
        self.state.fit_window(self.extent, pixels_per_point);
        fonts::add_for(&context, &self.state);
        let mut input = self.input.take_egui_input(&self.window);
        let size_points = egui::Vec2::from(self.extent.map(|side| side as f32)) / pixels_per_point;
        input.screen_rect = Some(egui::Rect::from_min_size(egui::Pos2::ZERO, size_points));
        input.viewports.entry(egui::ViewportId::ROOT).or_default().native_pixels_per_point =
            Some(pixels_per_point / context.zoom_factor());
        let mut output = context.run_ui(input, |ui| panels::show(ui, &mut self.state));
        self.input.handle_platform_output(&self.window, std::mem::take(&mut output.platform_output));
        self.output.append(output);
        self.is_interface_stale = false;
        let is_midway =
            context.input(|input| input.pointer.any_down() || input.smooth_scroll_delta != egui::Vec2::ZERO);
        if !is_midway && !context.text_edit_focused() {
            self.state.remember();
        }
    }

    fn redraw(&mut self) -> Result<()> {
        let Some(extent) = self.presenter.extent()?.filter(|_| !self.hidden) else { return Ok(()) };
        self.extent = extent;
        self.state.advance_clock();
        self.state.double_if_due();
        self.run_interface();
        self.pass_on_changes();

        let (context, mut output) = (self.input.egui_ctx(), std::mem::take(&mut self.output));
        let delay =
            output.viewport_output.get(&egui::ViewportId::ROOT).map(|viewport| viewport.repaint_delay);
        let repaint_at = delay.and_then(|delay| Instant::now().checked_add(delay));
        self.wake_at = repaint_at.into_iter().chain(self.state.tools.next_doubling).min();

        let meshes = context.tessellate(std::mem::take(&mut output.shapes), output.pixels_per_point);
        self.state.quitting |= self.exits_when_drawn && self.client.frame.is_some();
        let Self { painter, presenter, client, state, .. } = self;
        let picture = client.frame.as_ref().map(|frame| (frame, state.place()));
        painter.with_textures(&mut output.textures_delta, |painter| {
            presenter.frame(|commands, target| {
                painter.paint(commands, target, picture, &meshes, output.pixels_per_point)
            })
        })
    }
}

impl Drop for MainWindow {
    fn drop(&mut self) {
        // egui insists that its changes to textures are applied or cleared.
        self.output.textures_delta.clear();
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
    let panel = f64::from(PANEL_WIDTH);
    let picture = (0.9 * screen.width - panel).min(0.8 * screen.height * 16.0 / 9.0).clamp(640.0, 1920.0);
    let sixteenths = (picture / 16.0).floor();
    LogicalSize::new(16.0 * sixteenths + panel, 9.0 * sixteenths).into()
}
