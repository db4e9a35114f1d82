//! Opens the window's Vulkan device, at launch and again after the device has been lost.
//!
//! A device is *lost* when the driver resets the GPU, for example because a shader ran for too
//! long. `drawing.rs` then asks this module whether it is safe to continue, and for a new device.

use crate::app::launch::Launch;
use crate::gpu::{Device, DevicePurpose, Instance, Surface};
use anyhow::Result;
use std::sync::Arc;
use std::time::{Duration, Instant};
use winit::raw_window_handle::HasDisplayHandle;
use winit::window::Window;

/// Microsoft Windows crashes after six resets of the GPU in a minute, so the program gives up well
/// before that.
const MAX_RECOVERIES_PER_MINUTE: usize = 2;
/// A driver may need a few seconds after a reset before it will open the device again.
const MAX_WAIT_FOR_DEVICE: Duration = Duration::from_secs(10);
const PAUSE_BETWEEN_TRIES: Duration = Duration::from_millis(500);

pub struct Devices {
    /// The value of `--device`, if it was given.
    wanted: Option<String>,
    validate: bool,
    recent_losses: Vec<Instant>,
}

impl Devices {
    pub fn new(launch: &Launch) -> Self {
        Self {
            wanted: launch.device.clone(),
            validate: launch.validate,
            recent_losses: Vec::new(),
        }
    }

    /// Opens a device for the window. Each device gets a new Vulkan instance, because a reset may
    /// spoil the old instance too.
    pub fn open(&self, window: &Arc<Window>) -> Result<(Arc<Device>, Arc<Surface>)> {
        let instance = Instance::new(Some(window.display_handle()?.as_raw()), self.validate)?;
        let surface = Surface::new(&instance, window)?;
        Ok((
            Device::open(
                &instance,
                self.wanted.as_deref(),
                Some(&surface),
                DevicePurpose::Draw,
            )?,
            surface,
        ))
    }

    /// Counts a lost device, and returns whether it is safe to go on with a new one.
    pub fn may_recover(&mut self) -> bool {
        self.recent_losses
            .retain(|time| time.elapsed() < Duration::from_secs(60));
        self.recent_losses.push(Instant::now());
        self.recent_losses.len() <= MAX_RECOVERIES_PER_MINUTE
    }

    /// Opens a device as [`Self::open`] does, but waits up to [`MAX_WAIT_FOR_DEVICE`] for the lost device to
    /// come back before it accepts a different one.
    pub fn reopen(
        &self,
        window: &Arc<Window>,
        lost_name: &str,
    ) -> Result<(Arc<Device>, Arc<Surface>)> {
        let start = Instant::now();
        loop {
            let opened = self.open(window);
            if opened
                .as_ref()
                .is_ok_and(|(device, _)| device.name == lost_name)
                || start.elapsed() > MAX_WAIT_FOR_DEVICE
            {
                return opened;
            }
            drop(opened);
            std::thread::sleep(PAUSE_BETWEEN_TRIES);
        }
    }
}
