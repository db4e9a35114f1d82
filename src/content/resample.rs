//! Shrinking images on the CPU, in linear light.

use super::texels::Texels;
use glam::Vec4;

/// For each new texel along one axis: the old texels under it, and their shares of it.
fn box_weights(old: u32, new: u32) -> Vec<Vec<(u32, f32)>> {
    let width = f64::from(old) / f64::from(new);
    let under = |index: u32| {
        let (start, end) = (f64::from(index) * width, f64::from(index + 1) * width);
        let share =
            |texel: u32| ((end.min(f64::from(texel + 1)) - start.max(f64::from(texel))) / width) as f32;
        (start as u32..(end.ceil() as u32).min(old)).map(|texel| (texel, share(texel))).collect()
    };
    (0..new).map(under).collect()
}

/// Each new texel is the mean of the area that it covers, whatever the two sizes.
pub fn box_filter(source: &Texels, size: [u32; 2]) -> Texels {
    let [columns, rows] = [0, 1].map(|axis| box_weights(source.size[axis], size[axis]));
    let mean = |x: u32, y: u32| {
        let row = |y| columns[x as usize].iter().map(|&(x, share)| source.get(x, y) * share).sum::<Vec4>();
        rows[y as usize].iter().map(|&(y, share)| row(y) * share).sum()
    };
    Texels { high_range: source.high_range, ..Texels::from_fn(size, source.format, mean) }
}

/// Shrinks the image, keeping its shape, if a side is longer than `longest`.
pub fn fit(source: Texels, longest: u32) -> Texels {
    let scale = f64::from(longest) / f64::from(source.size[0].max(source.size[1]));
    if scale >= 1.0 {
        return source;
    }
    box_filter(&source, source.size.map(|side| ((f64::from(side) * scale).round() as u32).max(1)))
}

#[cfg(test)]
mod tests {
    use super::super::texels::Format;
    use super::*;

    #[test]
    fn the_middle_of_five_texels_is_shared_between_two() {
        let spike = Texels::from_fn([5, 1], Format::Half, |x, _| Vec4::splat(f32::from(x == 2)));
        let halved = box_filter(&spike, [2, 1]);
        // Half of one texel, in an area of two and a half.
        assert!([0, 1].iter().all(|x| (halved.get(*x, 0).x - 0.2).abs() < 1e-3));
    }
}
