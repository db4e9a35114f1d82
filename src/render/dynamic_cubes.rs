//! The cube maps that are drawn for each frame.

use super::plan::PanePlan;
use super::shaders::Input;
use super::{Renderer, draw, uniforms};
use crate::content::scene::Role;
use crate::figure::camera::Camera;
use crate::figure::schema::{Backdrop, Field, Key, Reflection, Scene};
use crate::figure::{Pane, Rect};
use crate::gpu::{Area, Attachment, Image, ImageDesc, PipelineDesc, Shape, Usage};
use anyhow::Result;
use glam::Vec3;

impl Renderer {
    /// Gives each subject a cube map of all else, drawn from its middle.
    pub(super) fn draw_dynamic_cubes(&mut self, plan: &mut PanePlan, pane: &Pane, time: f64) -> Result<()> {
        const SIDE: u32 = 384;
        // In the order of a cube's faces, whose z is the world's turned round.
        const LOOKING: [Vec3; 6] = [Vec3::X, Vec3::NEG_X, Vec3::Y, Vec3::NEG_Y, Vec3::NEG_Z, Vec3::Z];
        let mut plain = pane.clone();
        plain.set(Key::Reflection, Reflection::None);
        plain.set(Key::Backdrop, Backdrop::Environment);
        [Key::View, Key::Guides, Key::TangentFrames].into_iter().for_each(|key| plain.reset(key));
        // A face is one submission, which must stay short.
        [Key::Samples, Key::Accumulate, Key::Taps]
            .into_iter()
            .for_each(|key| plain.set(key, i32::from_value(&plan.settings.get(key)).unwrap_or(1).min(16)));
        let mut others = self.plan_pane(&plain, [SIDE; 2], time)?;
        let (all, depth) = (
            others.draws.clone(),
            self.scratch_image(ImageDesc::new([SIDE; 2], others.depth_format, Usage::Transient))?,
        );
        let mut last = None;
        for (number, (part, _)) in (0..).zip(&plan.parts).filter(|(_, (part, _))| part.role == Role::Subject)
        {
            // A mesh's pieces are one object, and share a cube.
            let is_whole = plan.settings.scene == Scene::Mesh;
            let is_own = |other: i32| {
                other == number
                    || is_whole
                        && plan.parts.get(other as usize).is_some_and(|(part, _)| part.role == Role::Subject)
            };
            let cube = match last.take().filter(|_| is_whole) {
                Some(shared) => shared,
                None => {
                    others.draws = all
                        .iter()
                        .filter(|draw| !draw.is_surface() || !is_own(draw.block.number))
                        .cloned()
                        .collect();
                    let pipelines =
                        self.pipelines_for(&others, |desc| PipelineDesc { samples: 1, ..desc.clone() })?;
                    let desc = ImageDesc::new([SIDE; 2], draw::TILE_FORMAT, Usage::Target).with_mips();
                    let cube = Image::new(&self.device, ImageDesc { shape: Shape::Cube, ..desc })?;
                    for (layer, looking) in (0..).zip(LOOKING) {
                        self.device.run(|commands| {
                            uniforms::aim(
                                &mut others.block,
                                &Camera {
                                    eye: part.centre(),
                                    target: part.centre() + looking,
                                    fov_degrees: 90.0,
                                    aspect: 1.0,
                                },
                            );
                            others.block.wants_radiance = true;
                            let attachments = [
                                Attachment { layer, ..Attachment::cleared(&cube) },
                                Attachment::cleared(&depth),
                            ];
                            commands.pass(&attachments, Area::of_size([SIDE; 2]), |pass| {
                                draw::draw_all(
                                    pass,
                                    &others,
                                    &others.draws,
                                    Rect::of_size([SIDE; 2]),
                                    &pipelines,
                                    None,
                                )
                            })
                        })?;
                    }
                    self.device.run(|commands| {
                        commands.blit_mip_chain(&cube);
                        Ok(())
                    })?;
                    cube
                }
            };
            plan.draws
                .iter_mut()
                .filter(|draw| draw.block.number == number)
                .for_each(|draw| draw.inputs.set(Input::Environment, &cube));
            last = Some(cube);
        }
        Ok(())
    }
}
