//! Prints and counts what the validation layer reports.

use ash::vk;
use std::ffi::{CStr, c_void};
use std::io::Write;
use std::sync::atomic::{AtomicUsize, Ordering};

pub const LAYER: &CStr = c"VK_LAYER_KHRONOS_validation";

static MESSAGES: AtomicUsize = AtomicUsize::new(0);

/// How many warnings and errors the layer has reported in this process.
pub fn message_count() -> usize {
    MESSAGES.load(Ordering::Relaxed)
}

pub fn messenger_info() -> vk::DebugUtilsMessengerCreateInfoEXT<'static> {
    use vk::{DebugUtilsMessageSeverityFlagsEXT as Severity, DebugUtilsMessageTypeFlagsEXT as Type};
    // General messages are the loader's remarks on other installed drivers, not on this program.
    vk::DebugUtilsMessengerCreateInfoEXT::default()
        .message_severity(Severity::WARNING | Severity::ERROR)
        .message_type(Type::VALIDATION | Type::PERFORMANCE)
        .pfn_user_callback(Some(report))
}

unsafe extern "system" fn report(
    _: vk::DebugUtilsMessageSeverityFlagsEXT,
    _: vk::DebugUtilsMessageTypeFlagsEXT,
    data: *const vk::DebugUtilsMessengerCallbackDataEXT,
    _: *mut c_void,
) -> vk::Bool32 {
    // SAFETY: Vulkan passes a structure and a string that are valid during the call.
    let message = unsafe { (*data).message_as_c_str() }.unwrap_or_default();
    MESSAGES.fetch_add(1, Ordering::Relaxed);
    let _ = writeln!(std::io::stderr(), "validation: {}", message.to_string_lossy());
    vk::FALSE
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::gpu::{Adapter, Device, Instance};

    /// Every other test trusts the layer's silence, so show that it can speak.
    #[test]
    fn a_missing_barrier_is_counted() {
        let instance = Instance::new(None, true).unwrap();
        let device = Device::new(Adapter::choose(&instance, None, None).unwrap()).unwrap();
        let mut stream = crate::gpu::Stream::new(device.clone());
        let buffer = stream.buffer_with(&[0; 16]).unwrap();
        stream.finish().unwrap();
        assert_eq!(message_count(), 0);
        let write_twice = |commands: &mut crate::gpu::Commands| {
            for _ in 0..2 {
                // SAFETY: the buffer outlives the wait, and nothing reads what the two writes leave.
                unsafe { device.raw.cmd_fill_buffer(commands.raw, buffer.raw(), 0, 16, 1) };
            }
            Ok(())
        };
        device.run(write_twice).unwrap();
        assert!(message_count() > 0);
    }
}
