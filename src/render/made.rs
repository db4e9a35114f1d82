//! Textures that the GPU makes: baked patterns, reaction-diffusion, and BC1 blocks.

use super::{Renderer, shaders};
use crate::content::material::recipe::{Made, Recipe};
use crate::content::random::Random;
use crate::content::texels::{Format, Texels};
use crate::figure::schema::{Key, Scene, Synthesis};
use crate::figure::{Pane, Rect};
use crate::gpu::{Device, Pipeline};
use anyhow::Result;
use glam::{UVec2, Vec2, Vec3, Vec4};
use std::sync::Arc;

const SIDE: u32 = 128;
const STEPS_PER_SECOND: f64 = 300.0;
/// By then the patterns have stopped changing.
const LAST_STEP: u32 = 9000;

/// The two chemicals after some steps, and the colours and heights that show them.
#[derive(Clone)]
pub struct Growth {
    chemicals: Arc<Vec<u8>>,
    maps: [Recipe; 2],
}

impl Renderer {
    /// The pane's pattern over the unit square, as an ordinary texture.
    pub(super) fn baked_pattern(&mut self, pane: &Pane, side: u32) -> Result<Recipe> {
        let mut flat = pane.pattern_only();
        flat.set(Key::Scene, Scene::Flat);
        let key = (flat, side);
        if let Some(known) = self.loaded.baked.get(&key) {
            return Ok(known);
        }
        let plan = self.plan_pane(&key.0, [side; 2], 0.0)?;
        let picture = self.draw_view(&plan, Rect::of_size([side; 2]))?.0;
        Ok(self
            .loaded
            .baked
            .insert(key, Recipe::Made(Made(Texels::new([side; 2], Format::Srgb8, picture.take()).into()))))
    }

    /// Goes on from the latest earlier state that is known, which gives the same as starting afresh.
    pub(super) fn grown(&mut self, kind: Synthesis, seconds: f64) -> Result<[Recipe; 2]> {
        let steps = ((seconds * STEPS_PER_SECOND) as u32).min(LAST_STEP);
        let earlier = self
            .growths
            .keys()
            .filter(|(own, done)| *own == kind && *done <= steps)
            .max_by_key(|(_, done)| *done)
            .copied();
        let known = earlier.and_then(|key| Some((key.1, self.growths.get(&key)?)));
        let (done, chemicals) = match known {
            Some((done, growth)) if done == steps => return Ok(growth.maps),
            Some((done, growth)) => (done, growth.chemicals),
            None => (0, seeded().into()),
        };
        let [feed, kill] =
            if kind == Synthesis::Spots { [0.034_f32, 0.0635] } else { [0.046, 0.0615] }.map(f32::to_bits);
        let pipeline = self.growers.get_or_make(&kind, || {
            Pipeline::compute(&self.device, shaders::REACTION_DIFFUSION_COMP, &[SIDE, feed, kill])
        })?;
        let chemicals =
            self.device.compute(&pipeline, &chemicals, [SIDE / 8; 2], steps - done, chemicals.len())?;
        let maps =
            coat(kind, &bytemuck::pod_collect_to_vec(&chemicals)).map(|map| Recipe::Made(Made(map.into())));
        Ok(self.growths.insert((kind, steps), Growth { chemicals: chemicals.into(), maps }).maps)
    }
}

/// All A, with a few drops of B.
fn seeded() -> Vec<u8> {
    let mut random = Random(5);
    let drops: Vec<_> = (0..14)
        .map(|_| (Vec2::new(random.unit(), random.unit()) * SIDE as f32, 2.5 + 2.0 * random.unit()))
        .collect();
    let cell = |index: u32| {
        let place = UVec2::new(index % SIDE, index / SIDE).as_vec2();
        if drops.iter().any(|(drop, radius)| drop.distance(place) < *radius) {
            Vec2::new(0.5, 0.5)
        } else {
            Vec2::X
        }
    };
    bytemuck::cast_slice(&(0..SIDE * SIDE).map(cell).collect::<Vec<_>>()).to_vec()
}

/// B as an animal's markings, and as heights.
fn coat(kind: Synthesis, chemicals: &[Vec2]) -> [Texels; 2] {
    const ENLARGED: u32 = 3 * SIDE;
    let field =
        Texels::from_fn([SIDE; 2], Format::Float, |x, y| Vec4::splat(chemicals[(y * SIDE + x) as usize].y));
    let amount = |x, y| field.sample((UVec2::new(x, y).as_vec2() + 0.5) / ENLARGED as f32).x;
    let [ground, mark] = if kind == Synthesis::Spots {
        [[0.85, 0.5, 0.12], [0.03, 0.015, 0.008]]
    } else {
        [[0.02, 0.12, 0.4], [0.95, 0.8, 0.2]]
    }
    .map(Vec3::from);
    [
        Texels::from_fn([ENLARGED; 2], Format::Srgb8, |x, y| {
            ground.lerp(mark, ((amount(x, y) - 0.16) / 0.05).clamp(0.0, 1.0)).extend(1.0)
        }),
        Texels::from_fn([SIDE; 2], Format::Unorm16, |x, y| 0.5 + field.get(x, y)),
    ]
}

/// `source` holds 8-bit codes.
pub fn bc1_on_the_gpu(device: &Arc<Device>, source: &Texels) -> Result<Vec<u8>> {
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
