//! Images and their views.

use super::Device;
use super::barrier::Access;
use super::owned::Owned;
use anyhow::{Result, ensure};
use ash::vk;
use gpu_allocator::MemoryLocation;
use std::any::Any;
use std::ops::Range;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Flat,
    Cube,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Usage {
    /// Filled by copies, then sampled.
    Texture,
    /// Drawn to, then sampled or copied.
    Target,
    /// Used within a pass and never read.
    Transient,
    /// Drawn to, then shown in the window.
    Swapchain,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ImageDesc {
    pub size: [u32; 2],
    pub format: vk::Format,
    pub usage: Usage,
    pub shape: Shape,
    pub levels: u32,
    pub samples: u32,
}

impl ImageDesc {
    pub fn new(size: [u32; 2], format: vk::Format, usage: Usage) -> Self {
        Self { size, format, usage, shape: Shape::Flat, levels: 1, samples: 1 }
    }

    /// With every mip level, down to one texel.
    pub fn with_mips(self) -> Self {
        Self { levels: self.size[0].max(self.size[1]).ilog2() + 1, ..self }
    }

    /// Each level halves the one before, rounding down, but no side is ever zero.
    pub fn level_size(&self, level: u32) -> [u32; 2] {
        self.size.map(|side| (side >> level).max(1))
    }

    pub fn layers(&self) -> u32 {
        match self.shape {
            Shape::Flat => 1,
            Shape::Cube => 6,
        }
    }

    /// The bytes that a rectangle of this size takes, in all layers and without padding.
    pub fn bytes(&self, [width, height]: [u32; 2]) -> usize {
        let per_texel = match self.format {
            vk::Format::R16_UNORM | vk::Format::R16_SFLOAT => 2,
            vk::Format::R8G8B8A8_UNORM | vk::Format::R8G8B8A8_SRGB => 4,
            vk::Format::R16G16B16A16_SFLOAT => 8,
            vk::Format::R32G32B32A32_SFLOAT | vk::Format::R32G32B32A32_UINT => 16,
            other => unreachable!("{other:?} is never copied"),
        };
        width as usize * height as usize * self.layers() as usize * per_texel
    }

    /// Makes sure that a copy stays inside both the image and its `bytes` of buffer.
    pub(super) fn check_copy(
        &self,
        level: u32,
        corner: [u32; 2],
        size: [u32; 2],
        bytes: usize,
    ) -> Result<()> {
        let fits = |axis: usize| size[axis] > 0 && corner[axis] + size[axis] <= self.level_size(level)[axis];
        ensure!(
            level < self.levels && fits(0) && fits(1) && bytes == self.bytes(size),
            "a copy does not fit its image"
        );
        Ok(())
    }

    pub(super) fn is_depth(&self) -> bool {
        [vk::Format::D32_SFLOAT, vk::Format::X8_D24_UNORM_PACK32, vk::Format::D16_UNORM]
            .contains(&self.format)
    }

    fn aspect(&self) -> vk::ImageAspectFlags {
        if self.is_depth() { vk::ImageAspectFlags::DEPTH } else { vk::ImageAspectFlags::COLOR }
    }

    pub(super) fn range(&self, levels: Range<u32>, layers: Range<u32>) -> vk::ImageSubresourceRange {
        vk::ImageSubresourceRange {
            aspect_mask: self.aspect(),
            base_mip_level: levels.start,
            level_count: levels.len() as u32,
            base_array_layer: layers.start,
            layer_count: layers.len() as u32,
        }
    }

    /// All layers of one level.
    pub(super) fn level(&self, level: u32) -> vk::ImageSubresourceLayers {
        vk::ImageSubresourceLayers::default()
            .aspect_mask(self.aspect())
            .mip_level(level)
            .layer_count(self.layers())
    }

    pub(super) fn attachment_access(&self) -> Access {
        if self.is_depth() { Access::DepthAttachment } else { Access::ColorAttachment }
    }

    /// The state that the image is in between operations.
    pub(super) fn resting(&self) -> Access {
        match self.usage {
            Usage::Texture | Usage::Target => Access::Sampled,
            Usage::Transient => self.attachment_access(),
            Usage::Swapchain => Access::Present,
        }
    }

    fn usage_flags(&self) -> vk::ImageUsageFlags {
        use vk::ImageUsageFlags as Use;
        let attachment = if self.is_depth() { Use::DEPTH_STENCIL_ATTACHMENT } else { Use::COLOR_ATTACHMENT };
        let copied = Use::TRANSFER_SRC | Use::TRANSFER_DST;
        match self.usage {
            Usage::Texture => Use::SAMPLED | copied,
            Usage::Target if self.is_depth() || self.samples > 1 => Use::SAMPLED | attachment,
            Usage::Target => Use::SAMPLED | attachment | copied,
            Usage::Transient | Usage::Swapchain => attachment,
        }
    }
}

#[derive(Clone)]
pub struct Image(Arc<Inner>);

struct Inner {
    desc: ImageDesc,
    raw: vk::Image,
    whole: Owned<vk::ImageView>,
    /// Level 0 of each layer, if it can be drawn to.
    layers: Vec<Owned<vk::ImageView>>,
    /// The image and its memory, or its swapchain. Declared last, so dropped after the views.
    _owner: Box<dyn Any + Send + Sync>,
}

impl Image {
    /// An image whose contents are undefined until it is filled or drawn to.
    pub fn new(device: &Arc<Device>, desc: ImageDesc) -> Result<Self> {
        let [width, height] = desc.size;
        let (flags, limit) = match desc.shape {
            Shape::Flat => (vk::ImageCreateFlags::empty(), device.limits.max_image_dimension2_d),
            Shape::Cube => (vk::ImageCreateFlags::CUBE_COMPATIBLE, device.limits.max_image_dimension_cube),
        };
        ensure!(
            desc.size.iter().all(|side| (1..=limit).contains(side)),
            "{} takes images of 1 to {limit} pixels a side, not {width}x{height}",
            device.name
        );
        let info = vk::ImageCreateInfo::default()
            .flags(flags)
            .image_type(vk::ImageType::TYPE_2D)
            .format(desc.format)
            .extent(vk::Extent3D { width, height, depth: 1 })
            .mip_levels(desc.levels)
            .array_layers(desc.layers())
            .samples(vk::SampleCountFlags::from_raw(desc.samples))
            .usage(desc.usage_flags());
        // SAFETY: the size is within the limits, and the memory meets the image's requirements.
        let (handle, memory) = unsafe {
            let handle = device.own(device.raw.create_image(&info, None)?);
            let requirements = device.raw.get_image_memory_requirements(handle.raw);
            let memory = device.allocate(requirements, MemoryLocation::GpuOnly, false)?;
            device.raw.bind_image_memory(
                handle.raw,
                memory.allocation.memory(),
                memory.allocation.offset(),
            )?;
            (handle, memory)
        };
        Self::wrap(device, handle.raw, desc, Box::new((handle, memory)))
    }

    /// `owner` must keep `raw` alive, and `desc` must describe it.
    pub(super) fn wrap(
        device: &Arc<Device>,
        raw: vk::Image,
        desc: ImageDesc,
        owner: Box<dyn Any + Send + Sync>,
    ) -> Result<Self> {
        let view = |kind, range| {
            let info = vk::ImageViewCreateInfo::default()
                .image(raw)
                .view_type(kind)
                .format(desc.format)
                .subresource_range(range);
            // SAFETY: the range lies within the image, which has its memory.
            unsafe { device.raw.create_image_view(&info, None) }.map(|view| device.own(view))
        };
        let kind = match desc.shape {
            Shape::Flat => vk::ImageViewType::TYPE_2D,
            Shape::Cube => vk::ImageViewType::CUBE,
        };
        let drawable = if desc.usage == Usage::Texture { 0 } else { desc.layers() };
        let layer_view = |layer| view(vk::ImageViewType::TYPE_2D, desc.range(0..1, layer..layer + 1));
        Ok(Self(Arc::new(Inner {
            desc,
            raw,
            whole: view(kind, desc.range(0..desc.levels, 0..desc.layers()))?,
            layers: (0..drawable).map(layer_view).collect::<Result<_, _>>()?,
            _owner: owner,
        })))
    }

    pub fn desc(&self) -> &ImageDesc {
        &self.0.desc
    }

    /// Whether anything else holds the image, as commands do until they have run.
    pub fn is_shared(&self) -> bool {
        Arc::strong_count(&self.0) > 1
    }

    pub(super) fn raw(&self) -> vk::Image {
        self.0.raw
    }

    pub(super) fn view(&self) -> vk::ImageView {
        self.0.whole.raw
    }

    pub(super) fn layer_view(&self, layer: u32) -> vk::ImageView {
        self.0.layers[layer as usize].raw
    }
}
