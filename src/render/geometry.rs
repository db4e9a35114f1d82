//! Meshes on the GPU.

use super::Renderer;
use crate::content::frames;
use crate::content::mesh::{Mesh, Vertex};
use crate::content::model::{self, Model};
use crate::content::scene::Form;
use crate::figure::schema::Source;
use crate::gpu::{Buffer, Device, VertexLayout};
use anyhow::{Result, bail};
use ash::vk::Format;
use glam::{Mat4, Vec3};
use rayon::prelude::*;
use std::mem::offset_of;
use std::sync::Arc;

pub const VERTICES: VertexLayout = VertexLayout {
    stride: size_of::<Vertex>(),
    attributes: &[
        (Format::R32G32B32_SFLOAT, offset_of!(Vertex, position)),
        (Format::R32G32B32_SFLOAT, offset_of!(Vertex, normal)),
        (Format::R32G32B32A32_SFLOAT, offset_of!(Vertex, tangent)),
        (Format::R32G32B32A32_SFLOAT, offset_of!(Vertex, uv)),
        (Format::R8G8B8A8_UNORM, offset_of!(Vertex, color)),
    ],
};

pub const POSITIONS: VertexLayout =
    VertexLayout { attributes: VERTICES.attributes.split_at(1).0, ..VERTICES };

#[derive(Clone)]
pub struct Geometry {
    pub mesh: Arc<Mesh>,
    pub vertices: Buffer,
    pub indices: Buffer,
    /// Of the box round it.
    pub centre: Vec3,
}

impl Geometry {
    pub fn new(device: &Arc<Device>, mesh: Arc<Mesh>) -> Result<Self> {
        let positions = mesh.vertices.iter().map(|vertex| vertex.position);
        let (low, high) = positions
            .fold((Vec3::MAX, Vec3::MIN), |(low, high), position| (low.min(position), high.max(position)));
        Ok(Self {
            vertices: device.buffer_with(bytemuck::cast_slice(&mesh.vertices))?,
            indices: device.buffer_with(bytemuck::cast_slice(&mesh.indices))?,
            centre: (low + high) / 2.0,
            mesh,
        })
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.mesh.vertices[..]) + size_of_val(&self.mesh.indices[..])
    }

    /// With its triangles from the farthest to the nearest, as blending needs them.
    pub fn sorted(self, device: &Arc<Device>, clip_from_object: Mat4) -> Result<Self> {
        let depth = |triangle: &[u32; 3]| {
            triangle
                .iter()
                .map(|index| {
                    clip_from_object.row(3).dot(self.mesh.vertices[*index as usize].position.extend(1.0))
                })
                .sum::<f32>()
        };
        let mut triangles: Vec<_> =
            self.mesh.indices.as_chunks().0.iter().map(|triangle| (depth(triangle), *triangle)).collect();
        triangles.par_sort_by(|a, b| b.0.total_cmp(&a.0));
        let indices: Vec<_> = triangles.into_iter().flat_map(|(_, triangle)| triangle).collect();
        Ok(Self { indices: device.buffer_with(bytemuck::cast_slice(&indices))?, ..self })
    }
}

impl Renderer {
    /// Tangents take long to make, so a mesh gets them only when something reads them.
    pub(super) fn geometry(&mut self, form: &Form, needs_tangents: bool) -> Result<Geometry> {
        let makes_tangents = needs_tangents && matches!(form, Form::Loaded { has_tangents: false, .. });
        self.loaded.meshes.get_or_make(&(form.clone(), makes_tangents), || {
            let mesh = form.mesh();
            Geometry::new(
                &self.device,
                if makes_tangents { frames::with_tangents(&mesh).into() } else { mesh },
            )
        })
    }

    pub(super) fn model(&mut self, source: &Source) -> Result<Arc<Model>> {
        let Source::File(path) = source else { bail!("scene=mesh needs a mesh; give mesh=FILE") };
        self.loaded.models.get_or_make(source, || Ok(model::read(path)?.into()))
    }
}
