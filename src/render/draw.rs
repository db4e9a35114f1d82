//! Drawing a plan, one tile at a time. Tiles bound both the memory that a picture of any size
//! needs and the length of one submission.

use super::Renderer;
use super::part::Draw;
use super::plan::{PanePlan, Plan};
use super::shaders::{self, PaneBlock, ResolveBlock};
use crate::content::canvas::picture::{self, Picture};
use crate::content::material::MAPS;
use crate::figure::Rect;
use crate::figure::schema::{Backdrop, Color, Filter, Key, Pattern, Projector, Switch};
use crate::gpu::{
    Area, Attachment, Descriptor, Device, Image, ImageDesc, Pass, Pipeline, PipelineDesc, Resource,
    SamplerDesc, Usage,
};
use anyhow::Result;
use ash::vk;
use glam::{UVec2, Vec3, Vec4};

/// Linear light.
pub const TILE_FORMAT: vk::Format = vk::Format::R16G16B16A16_SFLOAT;
/// sRGB codes, which the resolve shader works out.
const PICTURE_FORMAT: vk::Format = vk::Format::R8G8B8A8_UNORM;
const TILE_SIDE: u32 = 1020;

/// A part of a pane's view to draw, in pixels that are `pixel_size` times finer than the pane's own.
#[derive(Clone, Copy)]
struct Region {
    rect: Rect,
    pixel_size: u32,
}

impl PanePlan {
    /// Keeps its geometry, and gives every surface the barest textured shader.
    pub fn strip_to_one_fetch(&mut self) {
        self.draws
            .iter_mut()
            .filter(|draw| draw.is_surface())
            .for_each(|draw| draw.pipeline.fragment = Some(shaders::FLOOR_FRAG));
    }

    /// Linear, at the top and at the bottom of the view.
    fn backdrop(&self) -> [Vec4; 2] {
        match self.settings.backdrop {
            Backdrop::White => [Vec4::ONE; 2],
            Backdrop::Transparent => [Vec4::ZERO; 2],
            Backdrop::Plain | Backdrop::Environment => {
                [[43, 51, 66], [18, 20, 28]].map(|codes| Vec3::from(Color(codes).linear()).extend(1.0))
            }
        }
    }

    /// Every tile takes all the triangles again. With few, a software driver does better with
    /// multisampled tiles that stay in the processor's cache.
    fn tallest_tile(&self, device: &Device) -> u32 {
        let corners: usize =
            self.draws.iter().flat_map(|draw| &draw.geometry).map(|own| own.mesh.indices.len()).sum();
        if device.is_software && self.samples > 1 && corners < 6000 { 192 } else { TILE_SIDE }
    }

    /// Roughly how many fetches a pixel takes.
    pub fn cost(&self) -> u32 {
        let settings = &self.settings;
        let each_map = match settings.filter {
            Filter::Reference => settings.samples,
            Filter::Stochastic => settings.accumulate,
            Filter::Anisotropic | Filter::Bicubic | Filter::Ripmap | Filter::SummedArea => 12,
            _ if settings.has_effect(Key::Taps) => settings.taps / 2,
            _ => 1,
        };
        let maps = MAPS
            .iter()
            .filter(|(slot, _)| {
                self.parts.iter().any(|(part, own)| own.reads(*slot) && part.material.map(*slot).is_some())
            })
            .count();
        let thrice = |is_so: bool| if is_so { 3 } else { 1 };
        let shadow = if settings.has_effect(Key::ShadowPcf) { settings.shadow_pcf.pow(2) / 2 } else { 0 };
        let march = if settings.has_effect(Key::ReliefSteps) { settings.relief_steps / 2 } else { 0 };
        let pattern = match settings.pattern {
            Pattern::None => 0,
            Pattern::VolumeMarch => settings.volume_steps,
            _ => 4 * settings.octaves,
        };
        let lookups = each_map * maps as i32 * thrice(settings.hex_tiling == Switch::On);
        ((2 + lookups + march + pattern + shadow) * thrice(settings.projector == Projector::Triplanar)) as u32
    }
}

impl Renderer {
    /// The picture of the panes, and the milliseconds that each took.
    pub fn draw_to_cpu(&mut self, plan: &Plan) -> Result<(Picture, Vec<f64>)> {
        let mut picture = picture::filled(plan.size, plan.panes[0].1.ground())?;
        let mut times = Vec::new();
        for (placement, pane) in &plan.panes {
            let region =
                Region { rect: placement.shown.within(placement.view), pixel_size: pane.pixel_size() };
            let corner = placement.shown.corner();
            times.push(if pane.is_drawn() {
                self.read_region(pane, region, &mut picture, corner)?
            } else {
                0.0
            });
        }
        Ok((picture, times))
    }

    /// Some of a pane's own pixels, shown or not, and the milliseconds that they took.
    pub fn draw_view(&mut self, pane: &PanePlan, rect: Rect) -> Result<(Picture, f64)> {
        let mut picture = picture::blank(rect.size())?;
        let time = self.read_region(pane, Region { rect, pixel_size: 1 }, &mut picture, UVec2::ZERO)?;
        Ok((picture, time))
    }

    /// The picture of the panes, into an image from [`Self::picture_image`]. Returns the milliseconds taken.
    pub fn draw_to_gpu(&mut self, plan: &Plan, target: &Image) -> Result<f64> {
        let mut time = 0.0;
        let covered: u32 = plan
            .panes
            .iter()
            .filter(|(_, pane)| pane.is_drawn())
            .map(|(placement, _)| placement.shown.width * placement.shown.height)
            .sum();
        if covered < plan.size[0] * plan.size[1] {
            self.clear(target, plan.panes[0].1.ground())?;
        }
        for (placement, pane) in plan.panes.iter().filter(|(_, pane)| pane.is_drawn()) {
            let region =
                Region { rect: placement.shown.within(placement.view), pixel_size: pane.pixel_size() };
            for tile in self.tiles(pane, region) {
                time += self.draw_tile(pane, tile, target, placement.view.corner() + tile.rect.corner())?;
            }
        }
        Ok(time)
    }

    pub fn picture_image(&self, size: [u32; 2]) -> Result<Image> {
        let image = Image::new(&self.device, ImageDesc::new(size, PICTURE_FORMAT, Usage::Target))?;
        self.clear(&image, [0; 4])?;
        Ok(image)
    }

    fn clear(&self, image: &Image, color: [u8; 4]) -> Result<()> {
        let attachment =
            Attachment { clear: Some(color.map(|code| f32::from(code) / 255.0)), ..Attachment::kept(image) };
        self.device.run(|commands| commands.pass(&[attachment], Area::of_size(image.desc().size), |_| Ok(())))
    }

    /// Each takes about a tenth of a second at most.
    fn tiles(&self, pane: &PanePlan, region: Region) -> Vec<Region> {
        let fetches: u32 = if self.device.is_software { 6 << 20 } else { 200 << 20 };
        let pixels = (fetches / pane.cost()).saturating_mul(region.pixel_size.pow(2));
        // A software driver's threads share a tile in blocks of 64 pixels a side.
        let height = (pixels / region.rect.width.clamp(1, TILE_SIDE) / 64 * 64).clamp(
            64.min(pixels.isqrt()),
            (pane.tallest_tile(&self.device) * region.pixel_size).min(TILE_SIDE),
        );
        let width = (pixels / height).min(TILE_SIDE);
        region.rect.tiles([width, height]).map(|rect| Region { rect, ..region }).collect()
    }

    fn read_region(
        &mut self,
        pane: &PanePlan,
        region: Region,
        picture: &mut Picture,
        corner: UVec2,
    ) -> Result<f64> {
        let desc = ImageDesc::new(
            region.rect.size().map(|side| side.next_multiple_of(255).clamp(1, TILE_SIDE)),
            PICTURE_FORMAT,
            Usage::Target,
        );
        let target = match self.scratch.get(&desc) {
            Some(known) => known,
            None => self.scratch.insert(desc, self.picture_image(desc.size)?),
        };
        let mut time = 0.0;
        for (index, tile) in self.tiles(pane, region).into_iter().enumerate() {
            // Some drivers compile a shader when it is first used, which is not the pane's time.
            if index == 0 {
                self.draw_tile(
                    pane,
                    Region { rect: Rect { width: 1, height: 1, ..tile.rect }, ..tile },
                    &target,
                    UVec2::ZERO,
                )?;
            }
            time += self.draw_tile(pane, tile, &target, UVec2::ZERO)?;
            let pixels = self.device.read(&target, 0, tile.rect.size())?;
            let place = Rect::at(corner + tile.rect.corner() - region.rect.corner(), tile.rect.size());
            for (row, drawn) in
                picture::rows_mut(picture, place).zip(pixels.chunks_exact(4 * place.width as usize))
            {
                row.copy_from_slice(drawn);
            }
        }
        Ok(time)
    }

    /// Draws `tile` into `target` at `corner`, and returns the milliseconds taken.
    fn draw_tile(&mut self, pane: &PanePlan, tile: Region, target: &Image, corner: UVec2) -> Result<f64> {
        self.check_interrupt()?;
        let Region { rect, pixel_size } = tile;
        let end = [rect.right(), rect.bottom()].map(|edge| edge.div_ceil(pixel_size));
        let own = Rect::between((rect.corner() / pixel_size).into(), end);
        let most = [TILE_SIDE, pane.tallest_tile(&self.device)];
        let size = [0, 1].map(|axis| pane.size[axis].next_multiple_of(256).min(most[axis] + 4));
        let [color, depth] = self.attachments(pane, size, pane.samples)?;
        let decal = pane.decal.as_ref().map(|draw| self.pipeline(&draw.pipeline)).transpose()?;
        let pipelines = self.pipelines_for(pane, Clone::clone)?;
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
            // Whole quads, because a decal takes derivatives of the depth.
            let quads =
                Area::of_size([0, 1].map(|axis| (end[axis] - quad_corner(own)[axis]).next_multiple_of(2)));
            let attachments = [&color, &depth].map(Attachment::cleared);
            commands
                .pass(&attachments, quads, |pass| draw_all(pass, pane, &pane.draws, own, &pipelines, None))?;
            if decal.is_some() {
                let depth = Some(Resource::Texture(&depth, &nearest));
                commands.pass(&[Attachment::kept(&color)], area_for(own), |pass| {
                    draw_all(pass, pane, pane.decal.as_slice(), own, decal.as_slice(), depth)
                })?;
            }
            let tile_corner = corner.as_vec2() - (rect.corner() - quad_corner(own) * pixel_size).as_vec2();
            let [top, bottom] = pane.backdrop();
            let backdrop_per_y = (bottom - top) / pane.size[1] as f32;
            let block = ResolveBlock {
                tile_corner,
                pixel_size: pixel_size as f32,
                backdrop: top + backdrop_per_y * quad_corner(own).y as f32,
                backdrop_per_y,
                is_cut_out: pane.settings.alpha.needs_multisampling(),
            }
            .bytes();
            commands.pass(
                &[Attachment::kept(target)],
                Area { corner: corner.as_ivec2().into(), size: rect.size() },
                |pass| {
                    pass.bind(&resolve, &[Resource::Uniform(&block), Resource::Texture(&color, &nearest)])?
                        .draw_fullscreen();
                    Ok(())
                },
            )
        })
    }

    /// Colour and depth.
    pub(super) fn attachments(
        &mut self,
        pane: &PanePlan,
        size: [u32; 2],
        samples: u32,
    ) -> Result<[Image; 2]> {
        let desc = |format, usage| ImageDesc { samples, ..ImageDesc::new(size, format, usage) };
        Ok([
            self.scratch_image(desc(TILE_FORMAT, Usage::Target))?,
            self.scratch_image(desc(
                pane.depth_format,
                if pane.decal.is_some() { Usage::Target } else { Usage::Transient },
            ))?,
        ])
    }

    /// One for each of the pane's draws.
    pub(super) fn pipelines_for(
        &mut self,
        pane: &PanePlan,
        variant: impl Fn(&PipelineDesc) -> PipelineDesc,
    ) -> Result<Vec<Pipeline>> {
        pane.draws.iter().map(|draw| self.pipeline(&variant(&draw.pipeline))).collect()
    }
}

/// The pixel of the view that an attachment starts with. Derivatives come from 2x2 quads of pixels,
/// which must not depend on where a tile starts.
fn quad_corner(rect: Rect) -> UVec2 {
    rect.corner() / 2 * 2
}

/// Where this rectangle of the view lies in its attachments.
pub(super) fn area_for(rect: Rect) -> Area {
    Area { corner: (rect.corner() - quad_corner(rect)).as_ivec2().into(), size: rect.size() }
}

/// `extra` goes to the pipelines that have one more binding.
pub(super) fn draw_all(
    pass: &mut Pass,
    pane: &PanePlan,
    draws: &[Draw],
    rect: Rect,
    pipelines: &[Pipeline],
    extra: Option<Resource>,
) -> Result<()> {
    let block = PaneBlock { tile_corner: quad_corner(rect).as_vec2(), ..pane.block }.bytes();
    pass.viewport(Area { corner: (-quad_corner(rect).as_ivec2()).into(), size: pane.size });
    for (draw, pipeline) in draws.iter().zip(pipelines) {
        let part = draw.block.bytes();
        let blocks = [&draw.settings[..], &block, &part].map(Resource::Uniform);
        let resources: Vec<_> = blocks
            .into_iter()
            .chain(draw.inputs.resources())
            .chain(extra.or((!draw.bindless.is_empty()).then_some(Resource::Images(&draw.bindless))))
            .collect();
        let mut bound = pass.bind(pipeline, &resources)?;
        match &draw.geometry {
            Some(geometry) => bound.draw(&geometry.vertices, &geometry.indices),
            None => bound.draw_fullscreen(),
        }
    }
    Ok(())
}
