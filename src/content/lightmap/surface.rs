//! What the light is baked onto.

use crate::content::mesh::Mesh;
use crate::content::texels::Texels;
use glam::{Affine2, Mat4, Vec2, Vec3};
use std::sync::Arc;

pub struct Surface {
    /// With an atlas as its second uv.
    pub mesh: Arc<Mesh>,
    pub world_from_object: Mat4,
    pub albedo: Vec3,
    pub side_texels: u32,
    pub cut_out: Option<CutOut>,
}

/// Makes a surface a thin sheet with holes. Its one map serves both sides, as a leaf lets light through.
pub struct CutOut {
    pub colors: Texels,
    pub map_from_uv: Affine2,
    pub cutoff: f32,
}

impl CutOut {
    pub(super) fn is_solid(&self, uv: Vec2) -> bool {
        self.colors.sample(self.map_from_uv.transform_point2(uv)).w >= self.cutoff
    }
}
