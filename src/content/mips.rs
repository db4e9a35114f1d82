//! Mip chains made on the CPU.

use super::resample;
use super::texels::{Format, Texels};
use crate::figure::schema::{Color, Mips};
use glam::Vec4;

/// Every level after the first, each made from the one before at full precision.
/// `wraps` says for each axis whether the texture repeats.
pub fn chain(first: &Texels, mips: Mips, wraps: [bool; 2]) -> Vec<Texels> {
    let is_wrong =
        mips == Mips::GammaWrong && first.format != Format::Unorm16 && first.format != Format::Unorm8;
    let through = |curve: fn(f32) -> f32, value: Vec4| {
        if is_wrong { value.truncate().map(curve).extend(value.w) } else { value }
    };

    let mut levels: Vec<Texels> = Vec::new();
    let mut exact: Option<Texels> = None;
    let mut size = first.size;
    while size != [1, 1] {
        let half = size.map(|side| (side / 2).max(1));
        let weights = [0, 1].map(|axis| match mips {
            Mips::Kaiser if size[axis] > 1 => resample::kaiser_weights(size[axis], half[axis], wraps[axis]),
            _ => resample::box_weights(size[axis], half[axis]),
        });
        let next = match &exact {
            Some(before) => resample::weighted(&weights, Format::Float, |x, y| before.get(x, y)),
            None => {
                resample::weighted(&weights, Format::Float, |x, y| through(Color::encode, first.get(x, y)))
            }
        };
        levels.push(Texels::from_fn(half, first.format, |x, y| {
            through(Color::decode, next.get(x, y)).max(Vec4::ZERO)
        }));
        (exact, size) = (Some(next), half);
    }
    levels
}
