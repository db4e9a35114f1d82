//! One window of the desktop, with its swapchain (the images that the window shows in turn) and its
//! own instance of egui, the library that draws the controls.
//!
//! The main window and the presenter's window are each a [`Viewport`]. egui measures in *points*,
//! whose size in pixels depends on the screen and on the zoom.

use super::painter::Painter;
use super::scaling;
use crate::app::panels::theme;
use crate::app::worker::messages::{Frame, Report};
use crate::figure::Rect;
use crate::gpu::{Device, Presenter, Surface};
use anyhow::{Context as _, Result};
use egui::{Context, Ui, ViewportId};
use egui_winit::accesskit_winit::{self, Adapter};
use std::sync::Arc;
use std::time::Instant;
use winit::dpi::Size;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoopProxy};
use winit::window::Window;

pub struct Viewport {
    /// The time at which the interface next needs repainting without any input.
    pub wake_at: Option<Instant>,
    /// The size of the swapchain, in pixels.
    pub extent: [u32; 2],
    /// Whether the state has changed since egui last saw it.
    pub is_outdated: bool,
    /// When painting first failed for lack of GPU memory, if it is still failing.
    pub short_of_memory_since: Option<Instant>,
    /// This is `None` from the loss of a device until the next device is open.
    graphics: Option<(Painter, Presenter)>,
    input: egui_winit::State,
    /// The output of egui's passes since the last frame was painted.
    output: egui::FullOutput,
    is_hidden: bool,
    /// Whether a screen reader is listening.
    has_screen_reader: bool,
    /// The zoom factor that suits the window's screen. The user may have zoomed since.
    zoom: f32,
    pub window: Arc<Window>,
}

/// A window that is open, and has nothing to draw with yet.
pub struct NewWindow {
    pub window: Arc<Window>,
    /// The connection to the desktop's screen reader.
    accessibility: Option<Adapter>,
}

impl NewWindow {
    pub fn open(
        events: &ActiveEventLoop,
        title: &str,
        size: Size,
        reports: EventLoopProxy<Report>,
    ) -> Result<Self> {
        // AccessKit must be connected to a window before that window is first shown.
        let window = open_hidden_window(events, title, size)?;
        let accessibility = Some(Adapter::with_event_loop_proxy(events, &window, reports));
        window.set_visible(true);
        Ok(Self {
            window,
            accessibility,
        })
    }
}

fn open_hidden_window(events: &ActiveEventLoop, title: &str, size: Size) -> Result<Arc<Window>> {
    let attributes = Window::default_attributes()
        .with_visible(false)
        .with_title(title)
        .with_inner_size(size);
    // A Linux desktop uses this name to find the program's `.desktop` entry.
    #[cfg(all(unix, not(target_os = "macos")))]
    let attributes = winit::platform::wayland::WindowAttributesExtWayland::with_name(
        attributes,
        "texelscope",
        "texelscope",
    );
    // macOS would make a window that is opened from full screen into a tab of the full-screen one.
    #[cfg(target_os = "macos")]
    winit::platform::macos::ActiveEventLoopExtMacOS::set_allows_automatic_window_tabbing(
        events, false,
    );
    // `build/resources.rs` embeds the icon in the executable as resource 1.
    #[cfg(windows)]
    let attributes = {
        use winit::platform::windows::{IconExtWindows, WindowAttributesExtWindows};
        let icon = winit::window::Icon::from_resource(1, None).ok();
        attributes
            .with_window_icon(icon.clone())
            .with_taskbar_icon(icon)
    };
    Ok(Arc::new(events.create_window(attributes).context(
        "cannot open a window; `texelscope render` needs none",
    )?))
}

impl Viewport {
    pub fn new(device: &Arc<Device>, opened: NewWindow, surface: Arc<Surface>) -> Result<Self> {
        let NewWindow {
            window,
            accessibility,
        } = opened;
        let presenter = Presenter::new(device, surface)?;
        let context = Context::default();
        theme::install(&context);
        let largest_texture = device.limits.max_image_dimension2_d.min(8192) as usize;
        let mut viewport = Self {
            wake_at: None,
            extent: window.inner_size().into(),
            is_outdated: false,
            short_of_memory_since: None,
            graphics: Some((Painter::new(device, presenter.format())?, presenter)),
            input: egui_winit::State::new(
                context,
                ViewportId::ROOT,
                &window,
                Some(window.scale_factor() as f32),
                window.theme(),
                Some(largest_texture),
            ),
            output: egui::FullOutput::default(),
            is_hidden: false,
            has_screen_reader: false,
            zoom: 1.0,
            window,
        };
        viewport.input.accesskit = accessibility;
        viewport.zoom_for_screen();
        Ok(viewport)
    }

    /// Lets go of a lost device. The window stays open and takes input, but draws nothing.
    pub fn release_device(&mut self) {
        self.graphics = None;
    }

    /// Starts egui afresh on a new device, because egui keeps no copy of the textures that it has
    /// sent.
    pub fn reopen(&mut self, device: &Arc<Device>, surface: Arc<Surface>) -> Result<()> {
        let zoom = self.context().zoom_factor();
        let had_screen_reader = self.has_screen_reader;
        let opened = NewWindow {
            window: self.window.clone(),
            accessibility: self.input.accesskit.take(),
        };
        *self = Self::new(device, opened, surface)?;
        if had_screen_reader {
            self.on_accessibility_event(accesskit_winit::WindowEvent::InitialTreeRequested);
        }
        self.context()
            .options_mut(|options| options.zoom_factor = zoom);
        self.input.egui_input_mut().focused = self.window.has_focus();
        Ok(())
    }

    /// Returns the size of the swapchain, or `None` while there is nothing to draw on.
    fn fit_swapchain(&mut self) -> Result<Option<[u32; 2]>> {
        self.graphics
            .as_mut()
            .map_or(Ok(None), |(_, presenter)| presenter.prepare_frame())
    }

    pub fn context(&self) -> &Context {
        self.input.egui_ctx()
    }

    pub fn has_input(&self) -> bool {
        !self.input.egui_input().events.is_empty()
    }

    fn zoom_for_screen(&mut self) {
        let zoom = scaling::zoom(scaling::screen_points(self.window.current_monitor()));
        if std::mem::replace(&mut self.zoom, zoom) != zoom {
            self.context()
                .options_mut(|options| options.zoom_factor = zoom);
        }
    }

    pub fn on_event(&mut self, event: &WindowEvent) -> Result<()> {
        match event {
            // The size is updated at once, because a key press may come before the next frame.
            WindowEvent::Resized(_) => {
                self.extent = self.fit_swapchain()?.unwrap_or(self.extent);
                self.is_outdated = true;
                self.zoom_for_screen();
            }
            WindowEvent::Moved(_) | WindowEvent::ScaleFactorChanged { .. } => {
                self.zoom_for_screen()
            }
            WindowEvent::Occluded(hidden) => self.is_hidden = *hidden,
            _ => {}
        }
        if self.input.on_window_event(&self.window, event).repaint {
            self.window.request_redraw();
        }
        Ok(())
    }

    pub fn on_accessibility_event(&mut self, event: accesskit_winit::WindowEvent) {
        match event {
            accesskit_winit::WindowEvent::InitialTreeRequested => {
                self.has_screen_reader = true;
                self.context().enable_accesskit();
            }
            accesskit_winit::WindowEvent::ActionRequested(request) => {
                self.input.on_accesskit_action_request(request)
            }
            accesskit_winit::WindowEvent::AccessibilityDeactivated => {
                self.has_screen_reader = false;
                self.context().disable_accesskit();
            }
        }
        self.is_outdated = true;
    }

    /// Returns how many of the swapchain's pixels make one of egui's points.
    pub fn pixels_per_point(&self) -> f32 {
        let of_window = egui_winit::pixels_per_point(self.context(), &self.window);
        scaling::swapchain_pixels_per_point(self.window.inner_size().into(), of_window, self.extent)
    }

    /// Updates the swapchain's size, and returns whether there is anything to draw on.
    pub fn prepare_frame(&mut self) -> Result<bool> {
        let extent = self.fit_swapchain()?.filter(|_| !self.is_hidden);
        self.extent = extent.unwrap_or(self.extent);
        Ok(extent.is_some())
    }

    /// Runs one pass of egui over the input so far. Nothing is drawn until [`Self::paint`].
    pub fn run(&mut self, show: impl FnMut(&mut Ui)) {
        let (context, pixels_per_point) = (self.context().clone(), self.pixels_per_point());
        let mut input = self.input.take_egui_input(&self.window);
        let size_points = egui::Vec2::from(self.extent.map(|side| side as f32)) / pixels_per_point;
        input.screen_rect = Some(egui::Rect::from_min_size(egui::Pos2::ZERO, size_points));
        input
            .viewports
            .entry(ViewportId::ROOT)
            .or_default()
            .native_pixels_per_point = Some(pixels_per_point / context.zoom_factor());
        let mut output = context.run_ui(input, show);
        self.input
            .handle_platform_output(&self.window, std::mem::take(&mut output.platform_output));
        self.output.append(output);
        self.is_outdated = false;
    }

    /// Paints one frame: the picture in the given rectangle, and over it the controls that
    /// [`Self::run`] has made.
    pub fn paint(&mut self, picture: Option<(&Frame, Rect)>) -> Result<()> {
        let mut output = std::mem::take(&mut self.output);
        let delay = output
            .viewport_output
            .get(&ViewportId::ROOT)
            .map(|viewport| viewport.repaint_delay);
        self.wake_at = delay.and_then(|delay| Instant::now().checked_add(delay));
        let meshes = self
            .context()
            .tessellate(std::mem::take(&mut output.shapes), output.pixels_per_point);
        self.output.textures_delta = std::mem::take(&mut output.textures_delta);
        let Some((painter, presenter)) = &mut self.graphics else {
            return Ok(());
        };
        painter.with_textures(&mut self.output.textures_delta, |painter| {
            presenter.draw_frame(|commands, target| {
                painter.paint(commands, target, picture, &meshes, output.pixels_per_point)
            })
        })
    }
}

impl Drop for Viewport {
    fn drop(&mut self) {
        // egui insists that its changes to textures are applied or cleared.
        self.output.textures_delta.clear();
    }
}
