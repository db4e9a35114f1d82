//! A buffer that shaders write and the CPU then reads.

use super::access::Access;
use super::buffer::RawBuffer;
use super::{Commands, Device, Stream};
use anyhow::Result;
use ash::vk;
use gpu_allocator::MemoryLocation;
use std::sync::Arc;

pub struct Storage(pub(super) Arc<RawBuffer>);

impl Storage {
    /// It starts with `start`, and then zeros.
    pub(super) fn new(device: &Arc<Device>, size: usize, start: &[u8]) -> Result<Self> {
        let mut buffer =
            RawBuffer::new(device, size, vk::BufferUsageFlags::STORAGE_BUFFER, MemoryLocation::GpuToCpu)?;
        let (given, rest) = buffer.mapped().split_at_mut(start.len());
        given.copy_from_slice(start);
        rest.fill(0);
        Ok(Self(buffer.into()))
    }
}

impl Stream {
    /// Runs commands that have a buffer of zeros, and returns what their shaders left in it.
    pub fn run_with_storage(
        &mut self,
        size: usize,
        record: impl FnOnce(&mut Commands, &Storage) -> Result<()>,
    ) -> Result<Vec<u8>> {
        let storage = Storage::new(&self.device, size, &[])?;
        let commands = self.commands()?;
        record(commands, &storage)?;
        commands.memory_barrier(Access::ShaderWrite, Access::HostRead);
        self.finish()?;
        Ok(storage.0.contents().to_vec())
    }
}
