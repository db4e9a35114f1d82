//! Draws one frame of a window with Vulkan: first the worker's picture, and then the triangles that
//! egui has made for the controls. Each `Viewport` has one [`Painter`].

use crate::app::state::regions;
use crate::app::worker::messages::Frame;
use crate::gpu::CommandStream;
use crate::gpu::{
    Area, Attachment, Blend, Commands, DescriptorKind, Device, Image, ImageDesc, ImageUsage, Pass,
    Pipeline, PipelineDesc, Resource, Sampler, SamplerDesc, VertexLayout,
};
use crate::render::shaders;
use crate::resolve::interface::PaintBlock;
use anyhow::Result;
use ash::vk::Format;
use egui::epaint::{ImageDelta, Primitive, Vertex};
use egui::{
    ClippedPrimitive, Color32, ImageData, Mesh, Rect, TextureId, TexturesDelta, pos2, vec2,
};
use glam::{UVec2, Vec2};
use std::collections::HashMap;
use std::mem::offset_of;
use std::sync::Arc;

const VERTICES: VertexLayout = VertexLayout {
    vectors_per_instance: 0,
    stride: size_of::<Vertex>(),
    attributes: &[
        (Format::R32G32_SFLOAT, offset_of!(Vertex, pos)),
        (Format::R32G32_SFLOAT, offset_of!(Vertex, uv)),
        (Format::R8G8B8A8_UNORM, offset_of!(Vertex, color)),
    ],
};

pub struct Painter {
    uploads: CommandStream,
    pipeline: Pipeline,
    nearest: Sampler,
    linear: Sampler,
    /// Whether the target converts linear light to sRGB as it is written.
    target_encodes: bool,
    textures: HashMap<TextureId, Image>,
}

/// Compiles the window's one pipeline, for the format that nearly every display has.
pub fn compile_pipeline(device: &Arc<Device>) -> Result<()> {
    Painter::new(device, Format::B8G8R8A8_UNORM).map(drop)
}

impl Painter {
    pub fn new(device: &Arc<Device>, format: Format) -> Result<Self> {
        let desc = PipelineDesc {
            vertex_shader: shaders::PAINT_VERT,
            fragment_shader: Some(shaders::PAINT_FRAG),
            descriptors: vec![DescriptorKind::Uniform, DescriptorKind::Texture],
            vertex_layout: Some(VERTICES),
            color_format: Some(format),
            blend: Blend::Premultiplied,
            ..PipelineDesc::default()
        };
        Ok(Self {
            uploads: CommandStream::new(device.clone()),
            pipeline: Pipeline::new(device, &desc)?,
            nearest: Sampler::new(device, &SamplerDesc::CLAMPED_NEAREST)?,
            linear: Sampler::new(device, &SamplerDesc::CLAMPED_TRILINEAR)?,
            target_encodes: [Format::B8G8R8A8_SRGB, Format::R8G8B8A8_SRGB].contains(&format),
            textures: HashMap::new(),
        })
    }

    /// Uploads egui's new textures, calls `paint`, and then frees the textures that egui has
    /// dropped. After a failure, `changes` is left as it was, so that the next frame can try again.
    pub fn with_textures(
        &mut self,
        changes: &mut TexturesDelta,
        paint: impl FnOnce(&Self) -> Result<()>,
    ) -> Result<()> {
        for (id, deltas) in &changes.set {
            for delta in deltas {
                self.update(*id, delta)?;
            }
        }
        self.uploads.submit()?;
        paint(self)?;
        self.textures.retain(|id, _| !changes.free.contains(id));
        changes.clear();
        Ok(())
    }

    fn update(&mut self, id: TextureId, delta: &ImageDelta) -> Result<()> {
        let ImageData::Color(pixels) = &delta.image;
        let (size, bytes) = (
            pixels.size.map(|side| side as u32),
            bytemuck::cast_slice(&pixels.pixels),
        );
        match (delta.pos, self.textures.get(&id)) {
            _ if bytes.is_empty() => Ok(()),
            (Some(corner), Some(image)) => self.uploads.record(|commands| {
                commands.upload_patch(image, corner.map(|n| n as u32), size, bytes)
            }),
            _ => {
                let image = Image::new(
                    &self.uploads.device,
                    ImageDesc::new(size, Format::R8G8B8A8_UNORM, ImageUsage::Texture),
                )?;
                self.uploads.upload_level(&image, 0, bytes)?;
                self.textures.insert(id, image);
                Ok(())
            }
        }
    }

    /// Records the commands that draw `picture` in its rectangle, and then egui's `meshes`.
    pub fn paint(
        &self,
        commands: &mut Commands,
        target: &Image,
        picture: Option<(&Frame, crate::figure::Rect)>,
        meshes: &[ClippedPrimitive],
        pixels_per_point: f32,
    ) -> Result<()> {
        let size = target.desc().size;
        let size_pixels = Vec2::from(size.map(|side| side as f32));
        let background = Attachment {
            clear: Some([0.0, 0.0, 0.0, 1.0]),
            ..Attachment::kept(target)
        };
        commands.pass(&[background], Area::of_size(size), |pass| {
            // Until the new picture comes after a resize, the old one keeps its shape.
            if let Some((frame, area)) = picture {
                let place = regions::fit_inside(frame.size, area);
                let scale = UVec2::from(place.size()).as_vec2() / UVec2::from(frame.size).as_vec2();
                let corner = place.top_left().as_vec2() / scale;
                let sampler = if place.size() == frame.size {
                    &self.nearest
                } else {
                    &self.linear
                };
                pass.set_scissor(Area {
                    corner: place.top_left().as_ivec2().into(),
                    size: place.size(),
                });
                for (rect, image) in &frame.layers {
                    let corners = Rect::from_min_size(
                        pos2(corner.x + rect.x as f32, corner.y + rect.y as f32),
                        vec2(rect.width as f32, rect.height as f32),
                    );
                    let mut quad = Mesh::default();
                    quad.add_rect_with_uv(
                        corners,
                        Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0)),
                        Color32::WHITE,
                    );
                    self.draw(
                        pass,
                        &quad,
                        Resource::Texture(image, sampler),
                        size_pixels / scale,
                    )?;
                }
            }
            for ClippedPrimitive {
                clip_rect,
                primitive,
            } in meshes
            {
                let [low, high] = [clip_rect.min, clip_rect.max].map(|point| {
                    (Vec2::new(point.x, point.y) * pixels_per_point)
                        .round()
                        .clamp(Vec2::ZERO, size_pixels)
                });
                if let Primitive::Mesh(mesh) = primitive
                    && let Some(image) = self.textures.get(&mesh.texture_id)
                    && low.cmplt(high).all()
                    && !mesh.is_empty()
                {
                    pass.set_scissor(Area {
                        corner: low.as_ivec2().into(),
                        size: (high - low).as_uvec2().into(),
                    });
                    self.draw(
                        pass,
                        mesh,
                        Resource::Texture(image, &self.linear),
                        size_pixels / pixels_per_point,
                    )?;
                }
            }
            Ok(())
        })
    }

    fn draw(
        &self,
        pass: &mut Pass,
        mesh: &Mesh,
        texture: Resource,
        size_points: Vec2,
    ) -> Result<()> {
        let block = PaintBlock {
            size_points,
            target_encodes: self.target_encodes,
        }
        .bytes();
        pass.bind(&self.pipeline, &[Resource::Uniform(&block), texture])?
            .upload_and_draw(bytemuck::cast_slice(&mesh.vertices), &mesh.indices)
    }
}
