//! A buffer that shaders write and the CPU then reads.

use super::barrier::Access;
use super::buffer::RawBuffer;
use super::{Commands, Device};
use anyhow::Result;
use ash::vk;
use gpu_allocator::MemoryLocation;
use std::sync::Arc;

/// It lives only within [`Device::run_with_storage`], which waits for the GPU.
pub struct Storage(pub(super) RawBuffer);

impl Device {
    /// As [`Device::run`], with a buffer of zeros. Returns what the shaders left in it.
    pub fn run_with_storage(
        self: &Arc<Self>,
        size: usize,
        record: impl FnOnce(&mut Commands, &Storage) -> Result<()>,
    ) -> Result<Vec<u8>> {
        let mut storage = Storage(RawBuffer::new(
            self,
            size,
            vk::BufferUsageFlags::STORAGE_BUFFER,
            MemoryLocation::GpuToCpu,
        )?);
        storage.0.mapped().fill(0);
        self.run(|commands| {
            record(commands, &storage)?;
            commands.memory_barrier(Access::ShaderWrite, Access::HostRead);
            Ok(())
        })?;
        Ok(storage.0.mapped().to_vec())
    }
}
