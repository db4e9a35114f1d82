//! Encoding BC1 on the GPU: see `shaders/pass/bc1.comp`.

use crate::content::texels::Texels;
use crate::gpu::{Device, Pipeline};
use crate::render::shaders;
use anyhow::Result;
use std::sync::Arc;

/// `source` holds 8-bit codes.
pub fn encode(device: &Arc<Device>, source: &Texels) -> Result<Vec<u8>> {
    let [across, down] = source.size.map(|side| side.div_ceil(4));
    let pipeline = Pipeline::compute(device, shaders::BC1_COMP, &source.size)?;
    device.compute(
        &pipeline,
        &source.bytes,
        [across.div_ceil(8), down.div_ceil(8)],
        1,
        8 * (across * down) as usize,
    )
}
