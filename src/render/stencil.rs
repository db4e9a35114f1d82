//! The two shadow methods that use the stencil buffer: see `shaders/shadow/`. Both draw the scene
//! without the light, mark the shadows, and draw it again with the light where there is no mark.

use super::Renderer;
use super::geometry::{self, Geometry};
use super::part::Draw;
use super::plan::PanePlan;
use super::shaders::{self, PartBlock};
use crate::content::mesh::silhouettes;
use crate::content::scene::Role;
use crate::figure::schema::{Shadow, Switch};
use crate::gpu::{Blend, PipelineDesc, Stencil};
use anyhow::Result;
use glam::{Mat4, Vec3, Vec4};

/// Along the rays from `light`, onto the plane y = `floor`.
fn flattening(light: Vec3, floor: f32) -> Mat4 {
    let (plane, light) = (Vec4::new(0.0, 1.0, 0.0, -floor), light.extend(1.0));
    Mat4::IDENTITY * plane.dot(light)
        - Mat4::from_cols(light * plane.x, light * plane.y, light * plane.z, light * plane.w)
}

impl Renderer {
    /// `plan.draws` must hold one draw for each part, and nothing else yet.
    pub(super) fn add_stencil_shadows(&mut self, plan: &mut PanePlan) -> Result<()> {
        let (light, is_planar) = (plan.block.light_position, plan.settings.shadow == Shadow::Planar);
        let floor = plan
            .parts
            .iter()
            .find(|(part, _)| part.role == Role::Floor)
            .map_or(0.0, |(part, _)| part.world_from_object.w_axis.y);
        let marking = PipelineDesc {
            vertex: shaders::STENCIL_VERT,
            vertices: Some(geometry::POSITION_AND_NORMAL),
            blend: Blend::Nothing,
            keeps_depth: true,
            stencil: if is_planar { Stencil::Mark } else { Stencil::CountHidden },
            ..self.scene_pipeline(plan)
        };
        let (mut marks, mut lit, mut tints) = (Vec::new(), Vec::new(), Vec::new());
        for ((part, _), draw) in plan.parts.iter().zip(&mut plan.draws) {
            if part.casts_shadows() {
                let (geometry, world_from_object) = match &draw.geometry {
                    Some(own) if !is_planar => (
                        Some(Geometry::new(
                            &self.device,
                            silhouettes::shadow_volume(&own.mesh, part.world_from_object, light).into(),
                        )?),
                        Mat4::IDENTITY,
                    ),
                    own => (own.clone(), flattening(light, floor) * part.world_from_object),
                };
                let block = PartBlock {
                    world_from_object,
                    is_in_shadow: !is_planar,
                    color: Vec4::new(0.09, 0.05, 0.0, 0.09),
                    ..draw.block
                };
                let mark = Draw {
                    pipeline: marking.clone(),
                    geometry,
                    block,
                    is_blended: false,
                    bindless: Vec::new(),
                    ..draw.clone()
                };
                if !is_planar && plan.settings.guides == Switch::On && part.role == Role::Subject {
                    let pipeline = PipelineDesc {
                        fragment: Some(shaders::TINT_FRAG),
                        blend: Blend::Premultiplied,
                        stencil: Stencil::Unused,
                        ..marking.clone()
                    };
                    tints.push(Draw { pipeline, is_blended: true, ..mark.clone() });
                }
                marks.push(mark);
            }
            // What blends has no depth of its own to be counted against.
            if (part.role == Role::Floor || !is_planar && part.role != Role::Guide) && !draw.is_blended {
                lit.push(Draw {
                    pipeline: PipelineDesc { stencil: Stencil::WhereZero, ..draw.pipeline.clone() },
                    ..draw.clone()
                });
                draw.block.is_in_shadow = true;
            }
        }
        plan.draws.extend([marks, lit, tints].concat());
        Ok(())
    }
}
