//! Making a mip level on the GPU, as a filtered copy of the one before.
//!
//! A blit decodes an sRGB format before it filters and encodes afterwards, so texels are averaged
//! in linear light: black and white give 188, not 128. Each new texel is one bilinear lookup. That
//! is an exact 2x2 mean when the sides are even. When one is odd it skips texels: of a row of three
//! it keeps only the middle one. `shaders/pass/mip_by_area.frag` makes those levels.

use super::access::Access;
use super::{Commands, Device, Image};
use ash::vk::{self, FormatFeatureFlags as Feature};

impl Device {
    /// Whether it can both blit and draw the levels of such an image.
    pub fn can_make_mips(&self, format: vk::Format) -> bool {
        let blitting = Feature::BLIT_SRC | Feature::BLIT_DST | Feature::SAMPLED_IMAGE_FILTER_LINEAR;
        self.features.blit && self.format_supports(format, blitting | Feature::COLOR_ATTACHMENT)
    }
}

impl Commands {
    /// Fills a level from the one before. Ask [`Device::can_make_mips`] first.
    pub fn blit_level(&mut self, image: &Image, level: u32) {
        let desc = *image.desc();
        let whole = |level| {
            let [x, y] = desc.level_size(level).map(|side| side as i32);
            [vk::Offset3D::default(), vk::Offset3D { x, y, z: 1 }]
        };
        let blit = vk::ImageBlit {
            src_subresource: desc.level(level - 1),
            src_offsets: whole(level - 1),
            dst_subresource: desc.level(level),
            dst_offsets: whole(level),
        };
        self.transition(image, level - 1..level, desc.resting(), Access::CopySource);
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
        self.transition(image, level - 1..level, Access::CopySource, desc.resting());
        self.transition(image, level..level + 1, Access::CopyTarget, desc.resting());
    }
}
