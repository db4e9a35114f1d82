//! Descriptor sets. Each is written for one draw and lives for one submission.

use super::owned::Owned;
use super::{Commands, Device, Image, Pipeline, Sampler, Storage};
use anyhow::{Result, ensure};
use ash::vk;
use std::sync::Arc;

/// What a shader declares at one binding.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Descriptor {
    Uniform,
    /// An image with its sampler.
    Texture,
    Image,
    /// An array of this many, which a shader may index as it likes.
    Images(u32),
    Sampler,
    /// A shadow sampler. It is built into the pipeline, because some devices take no other kind.
    DepthCompare,
    Storage,
}

impl Descriptor {
    pub(super) fn vulkan(self) -> vk::DescriptorType {
        match self {
            Self::Uniform => vk::DescriptorType::UNIFORM_BUFFER,
            Self::Image | Self::Images(_) => vk::DescriptorType::SAMPLED_IMAGE,
            Self::Sampler => vk::DescriptorType::SAMPLER,
            Self::Storage => vk::DescriptorType::STORAGE_BUFFER,
            Self::Texture | Self::DepthCompare => vk::DescriptorType::COMBINED_IMAGE_SAMPLER,
        }
    }
}

/// What a draw supplies for one binding.
#[derive(Clone, Copy)]
pub enum Resource<'a> {
    Uniform(&'a [u8]),
    Texture(&'a Image, &'a Sampler),
    DepthCompare(&'a Image),
    Storage(&'a Storage),
    Image(&'a Image),
    Images(&'a [Image]),
    Sampler(&'a Sampler),
}

impl Resource<'_> {
    fn descriptor(&self) -> Descriptor {
        match self {
            Self::Uniform(_) => Descriptor::Uniform,
            Self::Images(images) => Descriptor::Images(images.len() as u32),
            Self::Image(_) => Descriptor::Image,
            Self::Sampler(_) => Descriptor::Sampler,
            Self::Storage(_) => Descriptor::Storage,
            Self::Texture(..) => Descriptor::Texture,
            Self::DepthCompare(_) => Descriptor::DepthCompare,
        }
    }
}

#[derive(Default)]
pub(super) struct DescriptorPools {
    pools: Vec<Owned<vk::DescriptorPool>>,
    sets_taken: usize,
}

impl DescriptorPools {
    const SETS_PER_POOL: usize = 64;
    /// The most that a pipeline binds, of images, which have the most.
    pub const MOST_OF_A_TYPE: usize = 32;

    fn allocate(
        &mut self,
        device: &Arc<Device>,
        layout: vk::DescriptorSetLayout,
    ) -> Result<vk::DescriptorSet> {
        let index = self.sets_taken / Self::SETS_PER_POOL;
        if index == self.pools.len() {
            let sizes = [
                Descriptor::Uniform,
                Descriptor::Texture,
                Descriptor::Image,
                Descriptor::Sampler,
                Descriptor::Storage,
            ]
            .map(|descriptor| vk::DescriptorPoolSize {
                ty: descriptor.vulkan(),
                descriptor_count: (Self::SETS_PER_POOL * Self::MOST_OF_A_TYPE) as u32,
            });
            let info = vk::DescriptorPoolCreateInfo::default()
                .max_sets(Self::SETS_PER_POOL as u32)
                .pool_sizes(&sizes);
            // SAFETY: `info` outlives the call.
            self.pools.push(device.own(unsafe { device.raw.create_descriptor_pool(&info, None)? }));
        }
        self.sets_taken += 1;
        let layouts = [layout];
        let info = vk::DescriptorSetAllocateInfo::default()
            .descriptor_pool(self.pools[index].raw)
            .set_layouts(&layouts);
        // SAFETY: `&mut self` gives sole use of the pool, which has room for any layout's set.
        Ok(unsafe { device.raw.allocate_descriptor_sets(&info)? }[0])
    }

    /// Only once the GPU has finished with the sets.
    pub fn reset(&mut self) -> Result<()> {
        self.sets_taken = 0;
        for pool in &self.pools {
            // SAFETY: `Commands::finish` calls this after its wait.
            unsafe {
                pool.device.raw.reset_descriptor_pool(pool.raw, vk::DescriptorPoolResetFlags::empty())?
            };
        }
        Ok(())
    }
}

impl Commands {
    pub(super) fn descriptor_set(
        &mut self,
        pipeline: &Pipeline,
        resources: &[Resource],
    ) -> Result<vk::DescriptorSet> {
        ensure!(
            resources.iter().map(Resource::descriptor).eq(pipeline.0.descriptors.iter().copied()),
            "a draw's resources do not match its pipeline"
        );
        let set = self.descriptors.allocate(&self.device, pipeline.0.set_layout.raw)?;
        for (binding, resource) in (0..).zip(resources) {
            let mut buffer_info = [vk::DescriptorBufferInfo::default()];
            let mut image_info = [vk::DescriptorImageInfo::default()];
            let array_info: Vec<_>;
            let write = vk::WriteDescriptorSet::default()
                .dst_set(set)
                .dst_binding(binding)
                .descriptor_type(resource.descriptor().vulkan());
            let write = match *resource {
                Resource::Uniform(bytes) => {
                    let (buffer, offset) = self.scratch.push(&self.device, bytes)?;
                    buffer_info[0] = vk::DescriptorBufferInfo { buffer, offset, range: bytes.len() as u64 };
                    write.buffer_info(&buffer_info)
                }
                Resource::Storage(Storage(storage)) => {
                    buffer_info[0] = vk::DescriptorBufferInfo {
                        buffer: storage.handle.raw,
                        offset: 0,
                        range: storage.size as u64,
                    };
                    write.buffer_info(&buffer_info)
                }
                Resource::Images(images) => {
                    images.iter().for_each(|image| self.hold(image));
                    let info = |image: &Image| {
                        vk::DescriptorImageInfo::default()
                            .image_view(image.view())
                            .image_layout(image.desc().resting().layout())
                    };
                    array_info = images.iter().map(info).collect();
                    write.image_info(&array_info)
                }
                Resource::Sampler(sampler) => {
                    self.hold(sampler);
                    image_info[0].sampler = sampler.raw();
                    write.image_info(&image_info)
                }
                Resource::Texture(image, _) | Resource::DepthCompare(image) | Resource::Image(image) => {
                    self.hold(image);
                    image_info[0].image_view = image.view();
                    image_info[0].image_layout = image.desc().resting().layout();
                    if let Resource::Texture(_, sampler) = resource {
                        self.hold(*sampler);
                        image_info[0].sampler = sampler.raw();
                    }
                    write.image_info(&image_info)
                }
            };
            // SAFETY: the set is new, the types match its layout, and the resources are held.
            unsafe { self.device.raw.update_descriptor_sets(&[write], &[]) };
        }
        Ok(set)
    }
}
