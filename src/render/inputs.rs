//! What a draw binds for each line of `shaders/common/inputs.glsl`.

use super::Renderer;
use super::shaders::{INPUT_TYPES, Input};
use crate::content::texels::atlas::GALLERY;
use crate::gpu::{
    Area, Attachment, Descriptor, Image, ImageDesc, Resource, Sampler, SamplerDesc, Shape, Usage,
};
use anyhow::Result;
use ash::vk::Format;
use std::sync::LazyLock;

fn descriptor(glsl_type: &str) -> Descriptor {
    match glsl_type {
        "sampler" => Descriptor::Sampler,
        _ if glsl_type.ends_with("Shadow") => Descriptor::DepthCompare,
        _ if glsl_type.contains("sampler") => Descriptor::Texture,
        _ => Descriptor::Image,
    }
}

/// The three uniform blocks and the inputs; and then one more, for the shaders that need it: the
/// probe's record, the decal's depth buffer, or the bindless textures.
pub fn descriptors_with(last: Descriptor) -> &'static [Descriptor] {
    static ALL: LazyLock<[Vec<Descriptor>; 3]> = LazyLock::new(|| {
        let common =
            [Descriptor::Uniform; 3].into_iter().chain(INPUT_TYPES.iter().map(|kind| descriptor(kind)));
        [Descriptor::Storage, Descriptor::Texture, Descriptor::Images(GALLERY.len() as u32)]
            .map(|last| common.clone().chain([last]).collect())
    });
    ALL.iter().find(|all| all.last() == Some(&last)).unwrap_or(&ALL[0])
}

pub fn descriptors() -> &'static [Descriptor] {
    &descriptors_with(Descriptor::Storage)[..3 + INPUT_TYPES.len()]
}

#[derive(Clone)]
pub struct Inputs(Vec<(Image, Sampler)>);

impl Inputs {
    pub fn set(&mut self, input: Input, image: &Image) {
        self.0[input as usize].0 = image.clone();
    }

    pub fn image(&self, input: Input) -> &Image {
        &self.0[input as usize].0
    }

    pub fn set_sampler(&mut self, input: Input, sampler: Sampler) {
        self.0[input as usize].1 = sampler;
    }

    pub fn resources(&self) -> impl Iterator<Item = Resource<'_>> {
        self.0.iter().zip(&descriptors()[3..]).map(|((image, sampler), descriptor)| match descriptor {
            Descriptor::Sampler => Resource::Sampler(sampler),
            Descriptor::DepthCompare => Resource::DepthCompare(image),
            Descriptor::Texture => Resource::Texture(image, sampler),
            _ => Resource::Image(image),
        })
    }
}

impl Renderer {
    /// A white texel for every image, and a shadow map with nothing in it.
    pub(super) fn blank_inputs(&mut self) -> Result<Inputs> {
        if self.blanks.is_none() {
            let mut blanks = Inputs(INPUT_TYPES.iter().map(|kind| self.blank(kind)).collect::<Result<_>>()?);
            blanks.set_sampler(Input::Clamped, self.sampler(&SamplerDesc::CLAMPED_TRILINEAR)?);
            self.blanks = Some(blanks);
        }
        Ok(self.blanks.clone().expect("they were just made"))
    }

    fn blank(&mut self, glsl_type: &str) -> Result<(Image, Sampler)> {
        let shapes = [
            ("Cube", Shape::Cube),
            ("1D", Shape::Line),
            ("3D", Shape::Volume(1)),
            ("Array", Shape::Array(1)),
        ];
        let shape = shapes
            .into_iter()
            .find(|(word, _)| glsl_type.contains(word))
            .map_or(Shape::Flat, |(_, shape)| shape);
        let (format, usage) = match glsl_type {
            _ if glsl_type.ends_with("Shadow") => (self.device.depth_format(), Usage::Target),
            _ if glsl_type.starts_with('u') => (Format::R32G32B32A32_UINT, Usage::Texture),
            _ => (Format::R8G8B8A8_UNORM, Usage::Texture),
        };
        let desc = ImageDesc { shape, ..ImageDesc::new([1, 1], format, usage) };
        let image = self.scratch.get_or_make(&desc, || {
            let image = Image::new(&self.device, desc)?;
            self.device.run(|commands| match usage {
                Usage::Texture => commands.upload_level(&image, 0, &vec![255; desc.bytes([1, 1])]),
                _ => (0..desc.layers()).try_for_each(|layer| {
                    commands.pass(
                        &[Attachment { layer, ..Attachment::cleared(&image) }],
                        Area::of_size([1, 1]),
                        |_| Ok(()),
                    )
                }),
            })?;
            Ok(image)
        })?;
        Ok((image, self.sampler(&SamplerDesc::CLAMPED_NEAREST)?))
    }
}
