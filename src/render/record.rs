//! Drawing one pixel with a shader that writes down its steps: see `shaders/probe/on.glsl`.

use super::plan::PanePlan;
use super::{Renderer, draw, inputs, shaders};
use crate::figure::Rect;
use crate::gpu::{Attachment, Descriptor, PipelineDesc, Resource};
use anyhow::{Result, ensure};
use bytemuck::{Pod, Zeroable};
use glam::{UVec2, Vec2, Vec3, Vec4};

/// The reference filter's most samples.
const MOST_TAPS: usize = 16384;

#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub struct Tap {
    /// Linear.
    pub value: Vec4,
    pub uv: Vec2,
    /// Along u and along v, which differ only in a rip-map.
    pub level: Vec2,
    /// In uv, for a summed-area table; otherwise zero.
    pub box_size: Vec2,
    pub weight: f32,
    _padding: f32,
}

#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub struct Steps {
    claims: u32,
    tap_count: u32,
    total_weight: f32,
    pub level: f32,
    pub position: Vec3,
    part: f32,
    pub normal: Vec4,
    pub projected_uv: Vec2,
    /// After the transform and any relief, and before addressing.
    pub uv: Vec2,
    pub uv_per_x: Vec2,
    pub uv_per_y: Vec2,
    pub perspective: Vec2,
    pub texture_size: Vec2,
    pub filtered: Vec4,
    /// How far in uv the view ray moves on its way down through the relief.
    pub shift: Vec2,
    /// Negative if no relief followed the ray.
    pub hit_depth: f32,
    step_count: f32,
    /// The heights under the ray, at even steps of its depth.
    pub profile: [f32; 128],
    step_depths: [[f32; 16]; 17],
}

impl Steps {
    /// The depths at which the relief read the height map.
    pub fn visited(&self) -> &[f32] {
        let all = self.step_depths.as_flattened();
        &all[..all.len().min(self.step_count as usize)]
    }
}

pub struct Record {
    pub steps: Steps,
    pub taps: Vec<Tap>,
    /// Its place among the pane's parts.
    pub part: usize,
}

impl Renderer {
    /// `None` where the pixel shows no surface.
    pub fn record(&mut self, pane: &PanePlan, pixel: UVec2) -> Result<Option<Record>> {
        ensure!(
            self.device.features.fragment_stores,
            "this device's shaders cannot record a pixel; choose another with --device"
        );
        let rect = Rect::at(pixel, [1, 1]);
        let [color, depth] = self.attachments(pane, [2, 2], 1)?;
        let plain =
            self.pipelines_for(pane, |desc| PipelineDesc { samples: 1, keeps_depth: false, ..desc.clone() })?;
        let recording = self.pipelines_for(pane, |desc| PipelineDesc {
            samples: 1,
            keeps_depth: true,
            fragment: if desc.vertex == shaders::SURFACE_VERT {
                Some(shaders::PROBE_FRAG)
            } else {
                desc.fragment
            },
            own_fragment: desc
                .own_fragment
                .as_ref()
                .and(pane.own_filter.as_ref())
                .map(|own| own.probe.clone()),
            descriptors: inputs::descriptors_with(Descriptor::Storage),
            ..desc.clone()
        })?;
        let size = size_of::<Steps>() + MOST_TAPS * size_of::<Tap>();
        let bytes = self.device.run_with_storage(size, |commands, storage| {
            commands.pass(&[&color, &depth].map(Attachment::cleared), draw::area_for(rect), |pass| {
                draw::draw_all(pass, pane, &pane.draws, rect, &plain, None)?;
                draw::draw_all(pass, pane, &pane.draws, rect, &recording, Some(Resource::Storage(storage)))
            })
        })?;

        let (steps, taps) = bytes.split_at(size_of::<Steps>());
        let steps: Steps = bytemuck::pod_read_unaligned(steps);
        let mut taps: Vec<Tap> = taps
            .chunks_exact(size_of::<Tap>())
            .take(steps.tap_count as usize)
            .map(bytemuck::pod_read_unaligned)
            .collect();
        if steps.total_weight != 0.0 {
            taps.iter_mut().for_each(|tap| tap.weight /= steps.total_weight);
        }
        let part = steps.part as usize;
        Ok((steps.claims > 0 && part < pane.parts.len()).then_some(Record { steps, taps, part }))
    }
}
