//! Meshes on the GPU.

use super::Renderer;
use crate::content::mesh::Vertex;
use crate::content::scene::Shape;
use crate::gpu::{Buffer, VertexLayout};
use anyhow::Result;
use ash::vk::Format;
use std::mem::offset_of;

pub const VERTICES: VertexLayout = VertexLayout {
    stride: size_of::<Vertex>(),
    attributes: &[
        (Format::R32G32B32_SFLOAT, offset_of!(Vertex, position)),
        (Format::R32G32B32_SFLOAT, offset_of!(Vertex, normal)),
        (Format::R32G32B32A32_SFLOAT, offset_of!(Vertex, tangent)),
        (Format::R32G32_SFLOAT, offset_of!(Vertex, uv)),
    ],
};

pub const POSITIONS: VertexLayout =
    VertexLayout { attributes: VERTICES.attributes.split_at(1).0, ..VERTICES };

#[derive(Clone)]
pub struct Geometry {
    pub vertices: Buffer,
    pub indices: Buffer,
}

impl Renderer {
    pub(super) fn geometry(&mut self, shape: Shape) -> Result<Geometry> {
        self.meshes.get_or_make(&shape, || {
            let mesh = shape.mesh();
            Ok(Geometry {
                vertices: self.device.buffer_with(bytemuck::cast_slice(&mesh.vertices))?,
                indices: self.device.buffer_with(bytemuck::cast_slice(&mesh.indices))?,
            })
        })
    }
}
