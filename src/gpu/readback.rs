//! Getting pixels back from the GPU.

use super::barrier::Access;
use super::buffer::RawBuffer;
use super::{Device, Image};
use anyhow::Result;
use ash::vk;
use gpu_allocator::MemoryLocation;
use std::sync::Arc;

impl Device {
    /// The top left `size` of one level, as rows without padding.
    pub fn read(self: &Arc<Self>, image: &Image, level: u32, size: [u32; 2]) -> Result<Vec<u8>> {
        let desc = image.desc();
        desc.check_copy(level, [0, 0], size, desc.bytes(size))?;
        let mut buffer = RawBuffer::new(
            self,
            desc.bytes(size),
            vk::BufferUsageFlags::TRANSFER_DST,
            MemoryLocation::GpuToCpu,
        )?;
        let region = vk::BufferImageCopy::default()
            .image_subresource(desc.level(level))
            .image_extent(desc.extent(size));
        self.run(|commands| {
            commands.transition(image, level..level + 1, desc.resting(), Access::CopySource);
            let layout = Access::CopySource.layout();
            // SAFETY: the region fits both sides, and `run` waits before the buffer is dropped.
            unsafe {
                self.raw.cmd_copy_image_to_buffer(
                    commands.raw,
                    image.raw(),
                    layout,
                    buffer.handle.raw,
                    &[region],
                )
            };
            commands.transition(image, level..level + 1, Access::CopySource, desc.resting());
            commands.memory_barrier(Access::CopyTarget, Access::HostRead);
            Ok(())
        })?;
        Ok(buffer.mapped().to_vec())
    }
}
