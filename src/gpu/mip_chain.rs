//! Making a mip chain on the GPU: each level is a filtered copy of the one before.
//!
//! A blit decodes an sRGB format before it filters and encodes afterwards, so texels are averaged
//! in linear light: black and white give 188, not 128. Each new texel is one bilinear lookup. That
//! is an exact 2x2 mean when a side is even, and weights the texels unevenly when it is odd.

use super::barrier::Access;
use super::{Commands, Device, Image};
use ash::vk::{self, FormatFeatureFlags as Feature};

impl Device {
    pub fn can_blit(&self, format: vk::Format) -> bool {
        self.features.blit
            && self.format_supports(
                format,
                Feature::BLIT_SRC | Feature::BLIT_DST | Feature::SAMPLED_IMAGE_FILTER_LINEAR,
            )
    }
}

impl Commands {
    /// Fills every level after the first. Ask [`Device::can_blit`] before.
    pub fn blit_mip_chain(&mut self, image: &Image) {
        let desc = *image.desc();
        let whole = |level| {
            let [x, y] = desc.level_size(level).map(|side| side as i32);
            [vk::Offset3D::default(), vk::Offset3D { x, y, z: 1 }]
        };
        self.transition(image, 0..1, desc.resting(), Access::CopySource);
        for level in 1..desc.levels {
            let blit = vk::ImageBlit {
                src_subresource: desc.level(level - 1),
                src_offsets: whole(level - 1),
                dst_subresource: desc.level(level),
                dst_offsets: whole(level),
            };
            self.discard(image, level..level + 1, Access::CopyTarget);
            // SAFETY: the two levels exist, and the barriers have put them in these layouts.
            unsafe {
                self.device.raw.cmd_blit_image(
                    self.raw,
                    image.raw(),
                    Access::CopySource.layout(),
                    image.raw(),
                    Access::CopyTarget.layout(),
                    &[blit],
                    vk::Filter::LINEAR,
                );
            }
            self.transition(image, level..level + 1, Access::CopyTarget, Access::CopySource);
        }
        self.transition(image, 0..desc.levels, Access::CopySource, desc.resting());
    }
}
