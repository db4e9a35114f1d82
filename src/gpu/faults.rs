//! What can go wrong with a real device: telling the failures apart, and causing them on purpose.
//!
//! `TEXELSCOPE_FAULTS` may name a file. When a fault's name is written into it, the next call that
//! could fail in that way does, and the file is emptied. A name with `!` after it keeps failing.

use ash::vk;
use gpu_allocator::AllocationError;
use std::path::PathBuf;
use std::sync::LazyLock;

pub(super) const OUT_OF_DATE: (&str, vk::Result) = ("out-of-date", vk::Result::ERROR_OUT_OF_DATE_KHR);
pub(super) const SURFACE_LOST: (&str, vk::Result) = ("surface-lost", vk::Result::ERROR_SURFACE_LOST_KHR);
pub(super) const DEVICE_LOST: (&str, vk::Result) = ("device-lost", vk::Result::ERROR_DEVICE_LOST);
pub(super) const NO_MEMORY: (&str, vk::Result) = ("no-memory", vk::Result::ERROR_OUT_OF_DEVICE_MEMORY);

pub(super) fn injected((name, error): (&str, vk::Result)) -> Result<(), vk::Result> {
    static FILE: LazyLock<Option<PathBuf>> =
        LazyLock::new(|| std::env::var_os("TEXELSCOPE_FAULTS").map(PathBuf::from));
    let Some(file) = &*FILE else { return Ok(()) };
    match std::fs::read_to_string(file).unwrap_or_default().trim().strip_prefix(name) {
        Some("") => std::fs::write(file, "").map_or(Err(error), |()| Err(error)),
        Some("!") => Err(error),
        _ => Ok(()),
    }
}

/// Nothing more can be drawn.
pub fn is_lost(error: &anyhow::Error) -> bool {
    error.downcast_ref() == Some(&vk::Result::ERROR_DEVICE_LOST)
}

pub fn is_out_of_memory(error: &anyhow::Error) -> bool {
    matches!(error.downcast_ref(), Some(AllocationError::OutOfMemory))
        || matches!(
            error.downcast_ref(),
            Some(&(vk::Result::ERROR_OUT_OF_DEVICE_MEMORY | vk::Result::ERROR_OUT_OF_HOST_MEMORY))
        )
}
