//! The built-in meshes.

use super::mesh::{BOX_FACES, Mesh, Vertex, on_face};
use super::room;
use glam::{Vec2, Vec3};
use std::f32::consts::{PI, TAU};
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    /// From (-1,-1) to (1,1) in the plane z = 0, facing +z.
    Square,
    Cube,
    Sphere,
    Cylinder,
    Torus,
    RoomFloor,
    RoomWalls,
}

/// Where a part's triangles come from.
#[derive(Clone, Debug)]
pub enum Form {
    Built(Shape),
    Loaded { mesh: Arc<Mesh>, has_tangents: bool },
}

impl PartialEq for Form {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Built(own), Self::Built(other)) => own == other,
            (Self::Loaded { mesh: own, .. }, Self::Loaded { mesh: other, .. }) => Arc::ptr_eq(own, other),
            _ => false,
        }
    }
}

impl From<Shape> for Form {
    fn from(shape: Shape) -> Self {
        Self::Built(shape)
    }
}

impl Form {
    pub fn mesh(&self) -> Arc<Mesh> {
        match self {
            Self::Built(shape) => shape.mesh().into(),
            Self::Loaded { mesh, .. } => mesh.clone(),
        }
    }
}

/// The outward direction and the tangent at `u` of a full turn. The middle of the texture faces +z.
fn around(u: f32) -> (Vec3, Vec3) {
    let (sin, cos) = ((u.fract() - 0.5) * TAU).sin_cos();
    (Vec3::new(sin, 0.0, cos), Vec3::new(cos, 0.0, -sin))
}

impl Shape {
    /// Its largest coordinate.
    pub fn reach(self) -> f32 {
        if self == Self::Torus { 1.4 } else { 1.0 }
    }

    pub fn mesh(self) -> Mesh {
        let mut mesh = Mesh::default();
        match self {
            Self::Square => mesh.add_sheet([1, 1], |uv| {
                Vertex::new(on_face(BOX_FACES[0], uv) - Vec3::Z, Vec3::Z, Vec3::X, uv)
            }),
            Self::Cube => {
                for face in BOX_FACES {
                    mesh.add_sheet([1, 1], |uv| Vertex::new(on_face(face, uv), face.0, face.1, uv));
                }
            }
            Self::Sphere => mesh.add_sheet([96, 48], |uv| {
                let (outward, tangent) = around(uv.x);
                let normal = outward * (uv.y * PI).sin().max(0.0) + Vec3::Y * (uv.y * PI).cos();
                Vertex::new(normal, normal, tangent, uv)
            }),
            Self::Cylinder => {
                mesh.add_sheet([96, 1], |uv| {
                    let (outward, tangent) = around(uv.x);
                    Vertex::new(outward + Vec3::Y * (1.0 - 2.0 * uv.y), outward, tangent, uv)
                });
                for (side, rim) in [(1.0, 1.0), (-1.0, 0.0)] {
                    mesh.add_sheet([96, 1], |at| {
                        let across = around(at.x).0 * f32::from(at.y == rim);
                        // Texels are as long here as on the side, where u spans 2 pi and v spans 2.
                        let uv = Vec2::new(across.x / TAU, across.z * side / 2.0) + 0.5;
                        Vertex::new(across + Vec3::Y * side, Vec3::Y * side, Vec3::X, uv)
                    });
                }
            }
            Self::Torus => mesh.add_sheet([96, 48], |uv| {
                let (outward, tangent) = around(uv.x);
                let (sin, cos) = ((0.5 - uv.y.fract()) * TAU).sin_cos();
                let normal = outward * cos + Vec3::Y * sin;
                Vertex::new(outward + normal * 0.4, normal, tangent, uv)
            }),
            Self::RoomFloor => room::add_floor(&mut mesh),
            Self::RoomWalls => room::add_walls(&mut mesh),
        }
        mesh
    }
}

#[cfg(test)]
mod tests {
    use super::Shape::*;

    /// Solves each triangle's edges for the directions in which u and v grow.
    #[test]
    fn tangent_frames_and_winding_agree_with_the_triangles() {
        for shape in [Square, Cube, Sphere, Cylinder, Torus, RoomFloor, RoomWalls] {
            let mesh = shape.mesh();
            let mut checked = 0;
            for triangle in mesh.indices.chunks(3) {
                let [a, b, c] = [0, 1, 2].map(|corner| mesh.vertices[triangle[corner] as usize]);
                let (ab, ac) = (b.position - a.position, c.position - a.position);
                let (ab_uv, ac_uv) = (b.uv - a.uv, c.uv - a.uv);
                if ab.cross(ac).length() < 1e-6 {
                    continue;
                }
                let along_u = (ab * ac_uv.y - ac * ab_uv.y) / ab_uv.perp_dot(ac_uv);
                let along_v = (ac * ab_uv.x - ab * ac_uv.x) / ab_uv.perp_dot(ac_uv);
                for vertex in [a, b, c] {
                    let up = vertex.normal.cross(vertex.tangent) * vertex.handedness;
                    assert!(ab.cross(ac).normalize().dot(vertex.normal) > 0.98, "{shape:?} winding");
                    assert!(along_u.normalize().dot(vertex.tangent) > 0.98, "{shape:?} tangent");
                    assert!(along_v.normalize().dot(up) < -0.98, "{shape:?} bitangent");
                }
                checked += 1;
            }
            assert!(checked >= 2);
        }
    }
}
