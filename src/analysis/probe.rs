//! One pixel's story.

use crate::figure::schema::{Address, Choice, Settings};
use crate::figure::{Placement, Rect, Spot};
use crate::render::{PanePlan, Record, Renderer};
use anyhow::Result;
use glam::{UVec2, Vec2, Vec4};
use serde_json::{Value, json};

pub struct Probe {
    /// In the pane's own pixels.
    pub pixel: UVec2,
    /// Those of the part that the pixel shows.
    pub settings: Settings,
    /// sRGB codes, as the finished picture has them.
    pub color: [u8; 3],
    /// `None` where there is no surface.
    pub record: Option<Record>,
}

impl Probe {
    pub fn take(
        renderer: &mut Renderer,
        (placement, pane): &(Placement, PanePlan),
        spot: Spot,
    ) -> Result<Self> {
        let pixel = spot.pixel(placement.view.size()) / pane.pixel_size();
        let drawn = renderer.draw_view(pane, Rect::at(pixel, [1, 1]))?.0.pixels()[0];
        let record = renderer.record(pane, pixel)?;
        let settings = record.as_ref().map_or(&pane.settings, |record| &pane.parts[record.part].1).clone();
        Ok(Self { pixel, settings, color: [drawn.red(), drawn.green(), drawn.blue()], record })
    }

    /// `docs/filters.md` describes the fields.
    pub fn to_json(&self) -> Value {
        let settings = &self.settings;
        let mut story = json!({
            "filter": settings.filter.variant().name,
            "color": self.color,
            "hit": self.record.is_some(),
            "uv": null,
            "lod": null,
            "taps": [],
        });
        let Some(record) = &self.record else { return story };
        let steps = &record.steps;
        let addressed = addressed(steps.uv, settings);
        let taps = record.taps.iter().map(|tap| {
            let mut entry = json!({"uv": list(&tap.uv.to_array()), "level": number(tap.level.max_element()), "weight": number(tap.weight), "value": list(&tap.value.to_array())});
            if tap.level.x != tap.level.y {
                entry["levels"] = list(&tap.level.to_array());
            }
            if tap.box_size != Vec2::ZERO {
                entry["box"] = list(&tap.box_size.to_array());
            }
            entry
        });
        let found = json!({
            "position": list(&steps.position.to_array()),
            "normal": list(&steps.normal.truncate().to_array()),
            "projected_uv": list(&steps.projected_uv.to_array()),
            "uv": list(&steps.uv.to_array()),
            "addressed_uv": addressed.map(|uv| list(&uv.to_array())),
            "texture_size": steps.texture_size.as_uvec2().to_array(),
            "texel": addressed.map(|uv| list(&(uv * steps.texture_size).to_array())),
            "uv_per_x": list(&steps.uv_per_x.to_array()),
            "uv_per_y": list(&steps.uv_per_y.to_array()),
            "lod": number(steps.level),
            "filtered": list(&steps.filtered.to_array()),
            "taps_source": if settings.filter.is_samplers() { "vulkan-model" } else { "shader" },
            "taps_sum": list(&sum_of_taps(record).to_array()),
            "taps": taps.collect::<Value>(),
        });
        story
            .as_object_mut()
            .into_iter()
            .for_each(|fields| fields.extend(found.as_object().cloned().unwrap_or_default()));
        story
    }
}

/// With no more digits than a float has.
fn number(value: f32) -> Value {
    value.to_string().parse::<f64>().ok().into()
}

fn list(values: &[f32]) -> Value {
    values.iter().copied().map(number).collect()
}

pub fn sum_of_taps(record: &Record) -> Vec4 {
    record.taps.iter().map(|tap| tap.value * tap.weight).sum()
}

/// Where in the texture a uv falls; `None` in the border.
pub fn addressed(uv: Vec2, settings: &Settings) -> Option<Vec2> {
    let along = |mode, x: f32| match mode {
        Address::Repeat => Some(x.rem_euclid(1.0)),
        Address::Mirror => Some(1.0 - (x.rem_euclid(2.0) - 1.0).abs()),
        Address::Clamp => Some(x.clamp(0.0, 1.0)),
        Address::Border => (0.0..=1.0).contains(&x).then_some(x),
        Address::MirrorOnce => Some(x.abs().min(1.0)),
    };
    Some(Vec2::new(along(settings.address_u, uv.x)?, along(settings.address_v, uv.y)?))
}
