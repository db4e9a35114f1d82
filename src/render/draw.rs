//! Drawing a plan, one tile at a time. Tiles bound both the memory that a picture of any size
//! needs and the length of one submission.

use super::Renderer;
use super::plan::{PanePlan, Plan};
use super::shaders::{self, PaneBlock, ResolveBlock};
use super::uniforms;
use crate::content::picture::{self, Picture};
use crate::figure::Rect;
use crate::gpu::{
    Area, Attachment, Commands, Descriptor, Image, ImageDesc, PipelineDesc, Resource, SamplerDesc, Usage,
};
use anyhow::Result;
use ash::vk;
use glam::{IVec2, UVec2};

/// Linear light.
pub const TILE_FORMAT: vk::Format = vk::Format::R16G16B16A16_SFLOAT;
/// sRGB codes, which the resolve shader works out.
const PICTURE_FORMAT: vk::Format = vk::Format::R8G8B8A8_UNORM;
const TILE_SIDE: u32 = 1022;
/// What shows where a grid has no pane.
const EMPTY: [u8; 4] = [18, 20, 26, 255];

impl Renderer {
    /// The picture without its labels, and the milliseconds that each pane took.
    pub fn draw_to_cpu(&mut self, plan: &Plan) -> Result<(Picture, Vec<f64>)> {
        let mut picture = picture::blank(plan.size)?;
        bytemuck::cast_slice_mut(picture.data_mut()).fill(EMPTY);
        let target = self.picture_image(plan.size.map(|side| side.min(TILE_SIDE)))?;
        let mut times = vec![0.0; plan.panes.len()];
        for (pane, time) in plan.panes.iter().zip(&mut times) {
            for (index, tile) in pane.placement.shown.tiles([TILE_SIDE; 2]).enumerate() {
                // Some drivers compile a shader when it is first used, which is not the pane's time.
                if index == 0 {
                    self.draw_tile(pane, Rect { width: 1, height: 1, ..tile }, &target, [0, 0])?;
                }
                *time += self.draw_tile(pane, tile, &target, [0, 0])?;
                let pixels = self.device.read(&target, 0, tile.size())?;
                for (row, drawn) in
                    picture::rows_mut(&mut picture, tile).zip(pixels.chunks_exact(4 * tile.width as usize))
                {
                    row.copy_from_slice(drawn);
                }
            }
        }
        Ok((picture, times))
    }

    /// The same into an image from [`Self::picture_image`].
    pub fn draw_to_gpu(&mut self, plan: &Plan, target: &Image) -> Result<()> {
        let covered: u32 =
            plan.panes.iter().map(|pane| pane.placement.shown.width * pane.placement.shown.height).sum();
        if covered < plan.size[0] * plan.size[1] {
            self.clear(target)?;
        }
        for pane in &plan.panes {
            for tile in pane.placement.shown.tiles([TILE_SIDE; 2]) {
                self.draw_tile(pane, tile, target, [tile.x, tile.y])?;
            }
        }
        Ok(())
    }

    pub fn picture_image(&self, size: [u32; 2]) -> Result<Image> {
        let image = Image::new(&self.device, ImageDesc::new(size, PICTURE_FORMAT, Usage::Target))?;
        self.clear(&image)?;
        Ok(image)
    }

    fn clear(&self, image: &Image) -> Result<()> {
        let attachment =
            Attachment { clear: Some(EMPTY.map(|code| f32::from(code) / 255.0)), ..Attachment::kept(image) };
        self.device.run(|commands| commands.pass(&[attachment], Area::of_size(image.desc().size), |_| Ok(())))
    }

    /// Draws `tile` of the picture into `target` at `corner`, and returns the milliseconds taken.
    fn draw_tile(&mut self, pane: &PanePlan, tile: Rect, target: &Image, corner: [u32; 2]) -> Result<f64> {
        let in_view = tile.within(pane.placement.view);
        // Derivatives come from 2x2 quads of pixels, which must not depend on where a tile starts.
        let inset = UVec2::new(in_view.x, in_view.y) % 2;
        let view_corner = UVec2::new(in_view.x, in_view.y) - inset;
        let size = pane.placement.view.size().map(|side| side.next_multiple_of(256).min(TILE_SIDE + 2));
        let image =
            |format, usage| ImageDesc { samples: pane.samples, ..ImageDesc::new(size, format, usage) };
        let color = self.scratch_image(image(TILE_FORMAT, Usage::Target))?;
        let depth = self.scratch_image(image(self.device.depth_format(), Usage::Transient))?;
        let resolve = self.pipeline(&PipelineDesc {
            vertex: shaders::FULLSCREEN_VERT,
            fragment: Some(if pane.samples == 1 {
                shaders::RESOLVE_SINGLE_FRAG
            } else {
                shaders::RESOLVE_MULTI_FRAG
            }),
            descriptors: &[Descriptor::Uniform, Descriptor::Texture],
            color: Some(PICTURE_FORMAT),
            ..PipelineDesc::default()
        })?;
        let nearest = self.sampler(&SamplerDesc::CLAMPED_NEAREST)?;

        self.device.run_timed(|commands| {
            let area = Area { corner: inset.as_ivec2().into(), size: tile.size() };
            draw_scene(commands, pane, [&color, &depth], area, view_corner.as_ivec2())?;
            let corner = UVec2::from(corner).as_ivec2();
            let block = ResolveBlock { tile_corner: (corner - inset.as_ivec2()).as_vec2() };
            commands.pass(&[Attachment::kept(target)], Area { corner: corner.into(), ..area }, |pass| {
                pass.bind(
                    &resolve,
                    &[Resource::Uniform(&block.bytes()), Resource::Texture(&color, &nearest)],
                )?
                .draw_fullscreen();
                Ok(())
            })
        })
    }
}

/// The attachments' first pixel is `view_corner` of the pane's view.
fn draw_scene(
    commands: &mut Commands,
    pane: &PanePlan,
    attachments: [&Image; 2],
    area: Area,
    view_corner: IVec2,
) -> Result<()> {
    let settings = uniforms::settings_block(&pane.settings);
    let block = PaneBlock { tile_corner: view_corner.as_vec2(), ..pane.block }.bytes();
    commands.pass(&attachments.map(Attachment::cleared), area, |pass| {
        pass.viewport(Area { corner: (-view_corner).into(), size: pane.placement.view.size() });
        for draw in &pane.draws {
            let part = draw.block.bytes();
            let mut resources =
                vec![Resource::Uniform(&settings), Resource::Uniform(&block), Resource::Uniform(&part)];
            resources.extend(
                draw.maps
                    .iter()
                    .chain(&pane.lighting)
                    .map(|(image, sampler)| Resource::Texture(image, sampler)),
            );
            resources.push(Resource::DepthCompare(&pane.shadow_map));
            let mut bound = pass.bind(&draw.pipeline, &resources)?;
            match &draw.geometry {
                Some(geometry) => bound.draw(&geometry.vertices, &geometry.indices),
                None => bound.draw_fullscreen(),
            }
        }
        Ok(())
    })
}
