//! The inspector's card: the texture under one pixel, and the pipeline in numbers.

use super::style::{frame, scale_of};
use super::{footprint_chart, side_cards};
use crate::analysis::probe::{self, Probe};
use crate::content::canvas::picture::{self, Picture, Sprite};
use crate::content::canvas::text::Style;
use crate::content::canvas::vector::{self, AMBER};
use crate::explain::Slide;
use crate::figure::schema::{CompressedMap, Settings};
use crate::figure::{Rect, Spot};
use crate::render::{Record, Renderer};
use anyhow::Result;
use glam::{UVec2, Vec2, vec2};

const WIDTH: f32 = 560.0;
const PADDING: f32 = 20.0;
const ROW: f32 = 31.0;

/// A name, a value, and perhaps a colour to show beside it.
type Row = (&'static str, String, Option<[u8; 3]>);

pub fn sprites(renderer: &mut Renderer, slide: &Slide, spot: Spot) -> Result<Vec<Sprite>> {
    let (size, (placement, pane)) = (slide.frame.size, &slide.frame.panes[spot.pane]);
    let [width, height] = size.map(|side| side as f32);
    let scale = (height / 1080.0).min(width / (2.2 * WIDTH));
    if scale < 0.2 || placement.view.is_empty() {
        return Ok(Vec::new());
    }
    let probe = slide.probe(renderer, spot)?;
    let side = ((WIDTH - 2.0 * PADDING) * scale) as u32;
    let opens_block = probe.block.is_some() && probe.settings.compressed_map == CompressedMap::Color;
    let lookup = probe.record.as_ref().zip(probe.colors.as_ref());
    let chart = lookup
        .map(|(record, colors)| {
            footprint_chart::draw(renderer, colors, &probe.settings, record, opens_block, side)
        })
        .transpose()?;
    let beside = side_cards::draw(renderer, &probe, pane, scale)?
        .filter(|beside| (beside.width() as f32) < width - (WIDTH + 60.0) * scale);
    let title = match slide.frame.panes.len() {
        1 => format!("Pixel {}, {}", probe.pixel.x, probe.pixel.y),
        _ => format!("Pane {}, pixel {}, {}", spot.pane + 1, probe.pixel.x, probe.pixel.y),
    };
    let card = card(&probe, &title, chart, scale)?;

    let marked = Rect::at(placement.view.corner() + probe.pixel * pane.pixel_size, [pane.pixel_size; 2]);
    let margin = (22.0 * scale) as u32;
    let right = size[0] - card.width() - margin;
    let left = if marked.right() + 2 * margin > right { margin } else { right };
    let top = size[1].saturating_sub(card.height() + margin);
    let reach = (9.0 * scale) as u32;
    let ring = Rect::between(
        marked.corner().saturating_sub(UVec2::splat(reach)).into(),
        [marked.right() + reach, marked.bottom() + reach],
    );
    let line = (3.0 * scale_of(size)).max(1.0);
    let marks =
        [frame(ring, Rect::of_size(size), line, AMBER), frame(marked, Rect::of_size(size), 1.0, AMBER)];
    let beside = beside.map(|picture| {
        if picture.height() + 2 * margin <= top {
            let x = if left == margin { margin } else { size[0] - picture.width() - margin };
            return Sprite { corner: [x, top - margin - picture.height()], picture };
        }
        let x = if left == margin { left + card.width() + margin } else { left - margin - picture.width() };
        let low =
            Rect::at(UVec2::new(x, size[1] - margin - picture.height()), [picture.width(), picture.height()]);
        Sprite { corner: [x, if low.intersect(ring).is_empty() { low.y } else { margin }], picture }
    });
    Ok(marks
        .into_iter()
        .flatten()
        .chain(beside)
        .chain([Sprite { corner: [left, top], picture: card }])
        .collect())
}

fn card(probe: &Probe, title: &str, chart: Option<Picture>, scale: f32) -> Result<Picture> {
    let settings = &probe.settings;
    let mut rows = probe
        .record
        .as_ref()
        .map_or(vec![("Surface", "none here".into(), None)], |record| steps(record, settings));
    if probe.record.is_some() && probe.colors.is_none() {
        // With no colour lookup there is only the position to tell, and the uv that a view may show.
        rows.truncate(if settings.view.is_shaded() { 2 } else { 1 });
        rows.push(("Taps", "none to show here".into(), None));
    }
    rows.push(color_row("Final colour", probe.color));
    let source = match &probe.record {
        Some(_) if settings.filter.is_samplers() => "Taps by the Vulkan specification's model",
        Some(_) => "Taps as the shader recorded them",
        None => "",
    };
    let chart_height = chart.as_ref().map_or(0.0, |chart| chart.height() as f32 / scale + 38.0);
    let size = (vec2(WIDTH, 62.0 + chart_height + ROW * rows.len() as f32 + 14.0) * scale).round();
    let mut card = picture::blank(size.as_uvec2().into())?;
    vector::fill(&mut card, vector::rounded([0.0, 0.0, size.x, size.y], 12.0 * scale), [14, 17, 24, 255]);

    let text = Style { size: 23.0 * scale, bold: false, color: [255; 3] };
    let quiet = Style { color: [176, 186, 204], ..text };
    let at = |x: f32, y: f32| [x * scale, y * scale];
    Style { size: 30.0 * scale, bold: true, ..text }.draw(&mut card, title, at(PADDING, 44.0));
    if let Some(picture) = chart {
        Sprite { corner: at(PADDING, 62.0).map(|n| n as u32), picture }.draw_onto(&mut card);
        Style { color: [AMBER[0], AMBER[1], AMBER[2]], size: 21.0 * scale, ..text }.draw(
            &mut card,
            source,
            at(PADDING, 52.0 + chart_height),
        );
    }
    for (index, (name, value, swatch)) in rows.iter().enumerate() {
        let baseline = 62.0 + chart_height + ROW * index as f32 + 23.0;
        quiet.draw(&mut card, name, at(PADDING, baseline));
        let room = (WIDTH - 200.0 - PADDING) * scale;
        Style { size: text.size * (room / text.width(value)).min(1.0), ..text }.draw(
            &mut card,
            value,
            at(200.0, baseline),
        );
        if let Some([r, g, b]) = *swatch {
            let patch = vector::rectangle(
                at(WIDTH - PADDING - 70.0, baseline - 21.0).into(),
                vec2(70.0, 26.0) * scale,
            );
            vector::stroke(&mut card, patch.clone(), 2.0 * scale, [120, 128, 144, 255]);
            vector::fill(&mut card, patch, [r, g, b, 255]);
        }
    }
    Ok(card)
}

fn color_row(name: &'static str, codes @ [r, g, b]: [u8; 3]) -> Row {
    (name, format!("{r}, {g}, {b}"), Some(codes))
}

fn steps(record: &Record, settings: &Settings) -> Vec<Row> {
    let steps = &record.steps;
    let numbers = |values: &[f32], decimals: usize| {
        values
            .iter()
            .map(|value| format!("{value:.decimals$}").replace('-', "−"))
            .collect::<Vec<_>>()
            .join(", ")
    };
    let pair = |value: Vec2, decimals| numbers(&value.to_array(), decimals);
    let addressed = probe::addressed(steps.uv, settings);
    let or_border = |text: Option<String>| text.unwrap_or("in the border".into());
    let count = record.taps.len();
    let plain = [
        ("Position", numbers(&steps.position.to_array(), 3)),
        ("uv", pair(steps.uv, 4)),
        ("Addressed uv", or_border(addressed.map(|uv| pair(uv, 4)))),
        (
            "Texel",
            or_border(addressed.map(|uv| {
                format!(
                    "{} of {}×{}",
                    pair(uv * steps.texture_size, 2),
                    steps.texture_size.x,
                    steps.texture_size.y
                )
            })),
        ),
        ("One pixel right", format!("{} texels", pair(steps.uv_per_x * steps.texture_size, 2))),
        ("One pixel down", format!("{} texels", pair(steps.uv_per_y * steps.texture_size, 2))),
        ("Level", format!("{:.2}, with {count} tap{}", steps.level, if count == 1 { "" } else { "s" })),
    ];
    let mut rows: Vec<Row> = plain.into_iter().map(|(name, value)| (name, value, None)).collect();
    if settings.filter.is_samplers() {
        rows.push(color_row("Model's value", picture::codes(probe::sum_of_taps(record))));
    }
    rows.push(color_row(
        if settings.filter.is_samplers() { "Device's value" } else { "Filtered value" },
        picture::codes(steps.filtered),
    ));
    if picture::codes(steps.decoded) != picture::codes(steps.filtered) {
        rows.push(color_row("Decoded value", picture::codes(steps.decoded)));
    }
    rows
}
