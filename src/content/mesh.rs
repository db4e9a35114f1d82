//! Triangle meshes.

use bytemuck::{Pod, Zeroable};
use glam::{Vec2, Vec3};

#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub struct Vertex {
    pub position: Vec3,
    pub normal: Vec3,
    /// Towards +u. As in glTF, `cross(normal, tangent) * handedness` points up the image, to -v.
    pub tangent: Vec3,
    pub handedness: f32,
    pub uv: Vec2,
}

impl Vertex {
    /// For a texture that reads the right way round from outside.
    pub fn new(position: Vec3, normal: Vec3, tangent: Vec3, uv: Vec2) -> Self {
        Self { position, normal, tangent, handedness: 1.0, uv }
    }
}

/// Triangles are anticlockwise from outside.
#[derive(Clone, Debug, Default)]
pub struct Mesh {
    pub vertices: Vec<Vertex>,
    pub indices: Vec<u32>,
}

impl Mesh {
    /// Adds a sheet of quads. `vertex` gets points of the unit square; seen from outside, x must
    /// run to the right and y down.
    pub fn add_sheet(&mut self, [columns, rows]: [u32; 2], vertex: impl Fn(Vec2) -> Vertex) {
        let first = self.vertices.len() as u32;
        for row in 0..=rows {
            for column in 0..=columns {
                self.vertices
                    .push(vertex(Vec2::new(column as f32 / columns as f32, row as f32 / rows as f32)));
                if row < rows && column < columns {
                    let top = first + row * (columns + 1) + column;
                    let bottom = top + columns + 1;
                    self.indices.extend([top, bottom, top + 1, top + 1, bottom, bottom + 1]);
                }
            }
        }
    }
}

/// The outward normal of each face of a box, and the direction in which u runs on it.
pub const BOX_FACES: [(Vec3, Vec3); 6] = [
    (Vec3::Z, Vec3::X),
    (Vec3::X, Vec3::NEG_Z),
    (Vec3::NEG_Z, Vec3::NEG_X),
    (Vec3::NEG_X, Vec3::Z),
    (Vec3::Y, Vec3::X),
    (Vec3::NEG_Y, Vec3::X),
];

/// The point of a face of the cube from -1 to 1, for a point of the unit square.
pub fn on_face((normal, tangent): (Vec3, Vec3), at: Vec2) -> Vec3 {
    normal + tangent * (2.0 * at.x - 1.0) + tangent.cross(normal) * (2.0 * at.y - 1.0)
}
