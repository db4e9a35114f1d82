//! The frame loop: acquire, record, submit, present, with two frames in flight.

use super::owned::Owned;
use super::swapchain::{self, Swapchain};
use super::{Commands, Device, Image, Surface, faults};
use anyhow::{Context, Result, ensure};
use ash::{khr, vk};
use std::sync::Arc;
use winit::dpi::PhysicalSize;
use winit::window::Window;

const FRAMES_IN_FLIGHT: usize = 2;

struct Frame {
    commands: Commands,
    acquired: Owned<vk::Semaphore>,
}

pub struct Presenter {
    frames: Vec<Frame>,
    next_frame: usize,
    swapchain: Option<Swapchain>,
    /// The window's size when the swapchain was made; `None` when it must be made again.
    made_for: Option<PhysicalSize<u32>>,
    format: vk::Format,
    api: khr::swapchain::Device,
    surface: Option<Arc<Surface>>,
    /// Whether the surface has been made again, and not yet drawn on.
    is_renewed: bool,
    window: Arc<Window>,
    device: Arc<Device>,
}

fn frames(device: &Arc<Device>) -> Result<Vec<Frame>> {
    let frame = |_| Ok(Frame { commands: Commands::new(device)?, acquired: swapchain::semaphore(device)? });
    (0..FRAMES_IN_FLIGHT).map(frame).collect()
}

impl Presenter {
    pub fn new(device: &Arc<Device>, surface: Arc<Surface>) -> Result<Self> {
        Ok(Self {
            frames: frames(device)?,
            next_frame: 0,
            swapchain: None,
            made_for: None,
            format: swapchain::choose_format(device, &surface)?,
            api: swapchain::api(device),
            window: surface.window.clone(),
            surface: Some(surface),
            is_renewed: false,
            device: device.clone(),
        })
    }

    pub fn format(&self) -> vk::Format {
        self.format
    }

    /// Lets `draw` record into the window's next image, and shows it. If there is no image to be
    /// had, `draw` is not called, and the window is asked for another frame unless it has no area.
    pub fn frame(&mut self, draw: impl FnOnce(&mut Commands, &Image) -> Result<()>) -> Result<()> {
        match self.try_frame(draw) {
            // One that is lost again at once will not come back.
            Err(error)
                if error.downcast_ref() == Some(&vk::Result::ERROR_SURFACE_LOST_KHR) && !self.is_renewed =>
            {
                self.renew_surface()
            }
            result => {
                self.is_renewed = false;
                result.context("the window can no longer be drawn in")
            }
        }
    }

    /// A window may have only one surface, so the old one goes first.
    fn renew_surface(&mut self) -> Result<()> {
        self.device.wait_idle()?;
        self.frames = frames(&self.device)?;
        (self.swapchain, self.made_for, self.surface, self.is_renewed) = (None, None, None, true);
        let surface = Surface::new(&self.device.instance, &self.window)?;
        ensure!(
            surface.supports(self.device.physical, self.device.present_family)
                && swapchain::choose_format(&self.device, &surface)? == self.format,
            "the display has changed, and the window can no longer be drawn in"
        );
        self.surface = Some(surface);
        self.window.request_redraw();
        Ok(())
    }

    fn try_frame(&mut self, draw: impl FnOnce(&mut Commands, &Image) -> Result<()>) -> Result<()> {
        let (window, Some(surface)) = (&self.window, &self.surface) else { return Ok(()) };
        let size = window.inner_size();
        if size.width == 0 || size.height == 0 {
            return Ok(());
        }
        if self.made_for != Some(size) {
            self.device.wait_idle()?;
            self.frames.iter_mut().try_for_each(|frame| frame.commands.finish())?;
            self.swapchain = Swapchain::new(&self.device, surface, self.format, self.swapchain.as_ref())?;
            self.made_for = self.swapchain.as_ref().map(|_| size);
        }
        let Some(swapchain) = &self.swapchain else { return Ok(()) };
        let frame = &mut self.frames[self.next_frame];
        frame.commands.begin()?;

        // A hidden window may never give an image back, and the program must not hang on it.
        const PATIENCE_NS: u64 = 250_000_000;
        let raw = swapchain.handle.0.raw;
        let acquired = faults::injected(faults::OUT_OF_DATE)
            .and(faults::injected(faults::SURFACE_LOST))
            .and_then(|()| {
                // SAFETY: `begin` waited for the submission that last used this semaphore.
                unsafe {
                    self.api.acquire_next_image(raw, PATIENCE_NS, frame.acquired.raw, vk::Fence::null())
                }
            });
        let index = match acquired {
            Ok((index, _)) => index,
            Err(
                error @ (vk::Result::ERROR_OUT_OF_DATE_KHR | vk::Result::TIMEOUT | vk::Result::NOT_READY),
            ) => {
                self.made_for.take_if(|_| error == vk::Result::ERROR_OUT_OF_DATE_KHR);
                window.request_redraw();
                return Ok(());
            }
            Err(error) => return Err(error.into()),
        };

        let drawn = [swapchain.drawn[index as usize].raw];
        let at =
            |semaphore, stage| [vk::SemaphoreSubmitInfo::default().semaphore(semaphore).stage_mask(stage)];
        // Submit even a frame that failed part of the way: only that can consume the semaphore.
        let recorded = draw(&mut frame.commands, &swapchain.images[index as usize]);
        frame.commands.submit(
            &at(frame.acquired.raw, vk::PipelineStageFlags2::COLOR_ATTACHMENT_OUTPUT),
            &at(drawn[0], vk::PipelineStageFlags2::ALL_COMMANDS),
        )?;
        recorded?;
        self.next_frame = (self.next_frame + 1) % FRAMES_IN_FLIGHT;

        let (swapchains, indices) = ([raw], [index]);
        let info = vk::PresentInfoKHR::default()
            .wait_semaphores(&drawn)
            .swapchains(&swapchains)
            .image_indices(&indices);
        window.pre_present_notify();
        let queues = self.device.queues();
        // SAFETY: the image was acquired above and left resting, and the lock guards the queue.
        match unsafe { self.api.queue_present(queues.present, &info) } {
            Ok(false) => {}
            // Suboptimal: it was shown, so the new swapchain can wait for the next frame.
            Ok(true) => self.made_for = None,
            Err(vk::Result::ERROR_OUT_OF_DATE_KHR) => {
                self.made_for = None;
                window.request_redraw();
            }
            Err(error) => return Err(error.into()),
        }
        Ok(())
    }
}

impl Drop for Presenter {
    fn drop(&mut self) {
        // Presentation has no fence of its own.
        let _ = self.device.wait_idle();
    }
}
