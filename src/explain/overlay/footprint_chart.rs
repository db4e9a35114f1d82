//! A close-up of the texture, with one pixel's footprint and taps drawn on it.

use crate::analysis::probe::addressed;
use crate::content::canvas::picture::{Picture, Sprite};
use crate::content::canvas::text::Style;
use crate::content::canvas::vector::{self, AMBER, CYAN, DARK, PINK, WHITE};
use crate::content::material::recipe::Recipe;
use crate::figure::Pane;
use crate::figure::schema::{Filter, Key, Settings};
use crate::render::{Record, Renderer, Steps, Tap};
use anyhow::Result;
use glam::{Vec2, vec2};

/// For the finer and the coarser level.
const LEVEL_COLORS: [[u8; 4]; 2] = [CYAN, PINK];

/// A rectangle of uv, shown as a square of pixels.
#[derive(Clone, Copy)]
struct Window {
    corner: Vec2,
    extent: Vec2,
    side: f32,
}

impl Window {
    fn place(self, uv: Vec2) -> Vec2 {
        (uv - self.corner) / self.extent * self.side
    }
}

pub fn draw(
    renderer: &mut Renderer,
    colors: &Recipe,
    settings: &Settings,
    record: &Record,
    opens_block: bool,
    side: u32,
) -> Result<Picture> {
    let steps = &record.steps;
    let corners = [vec2(-0.5, -0.5), vec2(0.5, -0.5), vec2(0.5, 0.5), vec2(-0.5, 0.5)].map(|offset| {
        steps.uv
            + (steps.uv_per_x * offset.x + steps.uv_per_y * offset.y)
                / (1.0 + steps.perspective.dot(offset)).max(0.02)
    });
    // A table's boxes come back addressed, so they are shown as the one box that they make up.
    let is_table = settings.filter == Filter::SummedArea;
    let table_box = (steps.uv_per_x.abs() + steps.uv_per_y.abs()).max(steps.texture_size.recip());
    let taps = if is_table { &[] } else { &record.taps[..] };
    let texel_of = |level: Vec2| (steps.texture_size / level.floor().exp2()).floor().max(Vec2::ONE).recip();

    let block = block_round(steps, settings).filter(|_| opens_block);
    let reaches = taps
        .iter()
        .map(|tap| (tap.uv - steps.uv).abs() + 0.5 * texel_of(tap.level))
        .chain(corners.map(|corner| (corner - steps.uv).abs()))
        // Clear of the overview and the key.
        .chain(block.into_iter().flatten().map(|corner| 1.4 * (corner - steps.uv).abs()));
    let reach_texels =
        (reaches.fold(Vec2::ZERO, Vec2::max) * steps.texture_size).max_element().clamp(2.0, 1e6);
    let extent = 2.3 * reach_texels / steps.texture_size;
    let window = Window { corner: steps.uv - extent / 2.0, extent, side: side as f32 };
    let mut chart = close_up(renderer, colors, settings, record, window)?;
    let unit = window.side / 520.0;

    let mut levels: Vec<_> = taps.iter().flat_map(|tap| [tap.level.floor(), tap.level.ceil()]).collect();
    levels.sort_by(|a, b| a.element_sum().total_cmp(&b.element_sum()));
    levels.dedup();
    let color_of = |level: Vec2| {
        LEVEL_COLORS[usize::from(levels.first().is_some_and(|finest| level.floor() != *finest))]
    };
    let shown_levels = [levels.first(), levels.last().filter(|_| levels.len() > 1)];
    for level in shown_levels.into_iter().flatten() {
        grid(&mut chart, window, texel_of(*level), color_of(*level), unit);
    }

    if let Some([first, last]) = block.map(|corners| corners.map(|corner| window.place(corner))) {
        let outline = vector::rectangle(first.min(last), (last - first).abs());
        vector::cased_stroke(&mut chart, outline, 4.0 * unit, WHITE);
    }
    let outline = vector::polyline(corners.map(|corner| window.place(corner)), true);
    vector::fill(&mut chart, outline.clone(), [255, 190, 50, 60]);
    vector::cased_stroke(&mut chart, outline, 2.5 * unit, AMBER);
    if is_table {
        let corner = window.place(steps.uv - table_box / 2.0);
        vector::cased_stroke(
            &mut chart,
            vector::rectangle(corner, table_box / extent * window.side),
            2.5 * unit,
            CYAN,
        );
    }
    draw_taps(&mut chart, window, taps, color_of);

    let mut keys = vec![("Footprint".to_owned(), AMBER)];
    keys.extend(is_table.then(|| ("Box that is averaged".to_owned(), CYAN)));
    keys.extend(block.map(|_| ("Block".to_owned(), WHITE)));
    let named = |level: &Vec2| {
        if level.x == level.y {
            format!("Level {}", level.x)
        } else {
            format!("Level {}, {}", level.x, level.y)
        }
    };
    keys.extend(shown_levels.into_iter().flatten().map(|level| (named(level), color_of(*level))));
    key(&mut chart, &keys, unit);

    let whole = Window { corner: Vec2::ZERO, extent: Vec2::ONE, side: (96.0 * unit).round() };
    let mut overview = close_up(renderer, colors, settings, record, whole)?;
    if let Some(uv) = addressed(steps.uv, settings) {
        vector::cased_stroke(&mut overview, vector::disc(whole.place(uv), 6.0 * unit), 2.0 * unit, AMBER);
    }
    vector::cased_stroke(
        &mut overview,
        vector::rectangle(Vec2::ZERO, Vec2::splat(whole.side)),
        3.0 * unit,
        WHITE,
    );
    Sprite { corner: [0, 0], picture: overview }.draw_onto(&mut chart);
    Ok(chart)
}

/// Two opposite corners of the 4x4 block that the pixel's uv falls in.
fn block_round(steps: &Steps, settings: &Settings) -> Option<[Vec2; 2]> {
    let texel = |uv| addressed(uv, settings).map(|uv| uv * steps.texture_size);
    let (here, nudge) = (texel(steps.uv)?, 0.05 / steps.texture_size);
    // The texture may run backwards here, or be clamped and not run at all.
    let way = ((texel(steps.uv + nudge)? - here) / 0.05).round();
    let first = (here / 4.0).floor() * 4.0;
    let corners = [first, (first + 4.0).min(steps.texture_size)];
    (way.abs() == Vec2::ONE)
        .then(|| corners.map(|corner| steps.uv + way * (corner - here) / steps.texture_size))
}

/// The texture that the pixel read, as the flat scene shows it.
fn close_up(
    renderer: &mut Renderer,
    colors: &Recipe,
    settings: &Settings,
    record: &Record,
    window: Window,
) -> Result<Picture> {
    let storing = [
        Key::AddressU,
        Key::AddressV,
        Key::BorderColor,
        Key::Mips,
        Key::Compression,
        Key::CompressedMap,
        Key::NormalizeRange,
    ];
    let mut flat = Pane::default().suggesting(&storing.map(|key| (key, settings.get(key))));
    flat.set(Key::UvScale, window.extent.to_array());
    flat.set(Key::UvOffset, window.corner.to_array());
    let is_magnified = (window.extent * record.steps.texture_size).max_element() < window.side;
    flat.set(Key::Filter, if is_magnified { Filter::Nearest } else { Filter::Trilinear });
    renderer.draw_texture(colors, &flat, [window.side as u32; 2])
}

/// The edges of one level's texels, unless they are too close together to tell apart.
fn grid(chart: &mut Picture, window: Window, texel: Vec2, [r, g, b, _]: [u8; 4], unit: f32) {
    let spacing = texel / window.extent * window.side;
    let first = window.place((window.corner / texel).ceil() * texel);
    for (axis, along) in
        [(0, Vec2::X), (1, Vec2::Y)].into_iter().filter(|(axis, _)| spacing[*axis] >= 7.0 * unit)
    {
        for index in 0..=(window.side / spacing[axis]) as u32 {
            let start = along * (first[axis] + spacing[axis] * index as f32);
            let width = (spacing[axis] / 40.0).clamp(0.7 * unit, 2.0 * unit);
            vector::stroke(
                chart,
                vector::polyline([start, start + (1.0 - along) * window.side], false),
                width,
                [r, g, b, 190],
            );
        }
    }
}

/// A disc's area is its tap's weight. A negative weight is a dark disc.
fn draw_taps(chart: &mut Picture, window: Window, taps: &[Tap], color_of: impl Fn(Vec2) -> [u8; 4]) {
    let unit = window.side / 520.0;
    let radius = |tap: &Tap| ((tap.weight.abs().sqrt() * 30.0).max(1.6) * unit).min(22.0 * unit);
    for tap in taps {
        let disc = vector::disc(window.place(tap.uv), radius(tap));
        let (inside, rim) =
            if tap.weight < 0.0 { (DARK, color_of(tap.level)) } else { (color_of(tap.level), DARK) };
        vector::stroke(chart, disc.clone(), (0.5 * radius(tap)).min(3.0 * unit), rim);
        vector::fill(chart, disc, inside);
    }
    let style = Style { size: 18.0 * unit, bold: true, color: [255; 3] };
    let mut written: Vec<Vec2> = Vec::new();
    for tap in taps.iter().filter(|_| taps.len() <= 16) {
        let text = format!("{:.2}", tap.weight).replace('-', "−");
        let corner = window.place(tap.uv) + vec2(-style.width(&text) / 2.0, radius(tap) + 4.0 * unit);
        if written.iter().all(|other| ((*other - corner).abs() / unit).cmpgt(vec2(52.0, 24.0)).any()) {
            vector::plate(
                chart,
                [corner.x - 4.0 * unit, corner.y, style.width(&text) + 8.0 * unit, 22.0 * unit],
                5.0 * unit,
            );
            style.draw(chart, &text, [corner.x, corner.y + 17.5 * unit]);
            written.push(corner);
        }
    }
}

/// Along the bottom.
fn key(chart: &mut Picture, keys: &[(String, [u8; 4])], unit: f32) {
    let side = chart.height() as f32;
    vector::plate(chart, [0.0, side - 34.0 * unit, side, 35.0 * unit], 0.0);
    let style = Style { size: 20.0 * unit, bold: false, color: [255; 3] };
    let mut left = 10.0 * unit;
    for (name, color) in keys {
        vector::fill(chart, vector::disc(vec2(left + 8.0 * unit, side - 17.0 * unit), 8.0 * unit), *color);
        style.draw(chart, name, [left + 23.0 * unit, side - 10.0 * unit]);
        left += style.width(name) + 44.0 * unit;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::figure::schema::Address;
    use bytemuck::Zeroable;

    #[test]
    fn the_block_is_found_in_a_repeat_and_in_a_mirror_image_but_not_in_a_clamped_edge() {
        let mut steps = Steps::zeroed();
        (steps.uv, steps.texture_size) = (vec2(1.55, 0.15), Vec2::splat(10.0));
        let block = |address_u| {
            let corners = block_round(&steps, &Settings { address_u, ..Settings::default() })?;
            Some(corners.map(|corner| (corner * 10.0).round().to_array()))
        };
        assert_eq!(block(Address::Repeat), Some([[14.0, 0.0], [18.0, 4.0]]));
        assert_eq!(block(Address::Mirror), Some([[16.0, 0.0], [12.0, 4.0]]));
        assert_eq!(block(Address::Clamp), None);
    }
}
