//! One pixel's story.

use super::block::Block;
use crate::content::image::cube;
use crate::figure::schema::{Choice, Key, Pattern, Reflection, Settings, Slot, Storage};
use crate::figure::{Placement, Rect, Spot};
use crate::render::{PanePlan, Record, Renderer};
use anyhow::Result;
use glam::{UVec2, Vec2, Vec3, Vec4};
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
    pub cube: Option<CubeLookup>,
    pub block: Option<Block>,
    has_color_map: bool,
}

/// Where in the environment's cube map the pixel looked.
pub struct CubeLookup {
    /// In the cube's own space, whose z is the world's turned round.
    pub direction: Vec3,
    pub face: usize,
    pub uv: Vec2,
    pub texel: UVec2,
}

impl CubeLookup {
    fn find(
        renderer: &mut Renderer,
        pane: &PanePlan,
        pixel: UVec2,
        record: Option<&Record>,
        settings: &Settings,
    ) -> Result<Option<Self>> {
        let ray = pane.camera.ray((pixel.as_vec2() + 0.5) / UVec2::from(pane.size).as_vec2());
        let direction = match record {
            None if settings.shows_environment() => ray,
            Some(record)
                if settings.reflection == Reflection::Cube && settings.has_effect(Key::Reflectivity) =>
            {
                ray.reflect(record.steps.normal.truncate())
            }
            _ => return Ok(None),
        } * Vec3::new(1.0, 1.0, -1.0);
        let (face, uv) = cube::face_and_uv(direction);
        let side = renderer.environment(&settings.environment)?.image.desc().size[0];
        Ok(Some(Self {
            direction,
            face,
            uv,
            texel: (uv * side as f32).as_uvec2().min(UVec2::splat(side - 1)),
        }))
    }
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
        let cube = CubeLookup::find(renderer, pane, pixel, record.as_ref(), &settings)?;
        let opened = |record: &Record| {
            Some(Block::at(
                &pane.compressed.iter().find(|(part, _)| *part == record.part)?.1,
                addressed(record.steps.uv, &settings)?,
            ))
        };
        let block = record.as_ref().and_then(opened);
        let has_color_map = record
            .as_ref()
            .is_some_and(|record| pane.parts[record.part].0.material.map(Slot::Color).is_some());
        Ok(Self {
            pixel,
            settings,
            has_color_map,
            color: [drawn.red(), drawn.green(), drawn.blue()],
            record,
            cube,
            block,
        })
    }

    /// Whether the record's taps are those of a lookup that made the picture.
    pub fn reads_color(&self) -> bool {
        let settings = &self.settings;
        let is_hidden = settings.has_effect(Key::Reflectivity) && settings.reflectivity == 1.0;
        self.has_taps() && !is_hidden
    }

    /// A pattern has none, and those of an array or of bindless textures are not recorded.
    fn has_taps(&self) -> bool {
        let settings = &self.settings;
        settings.reads(Slot::Color)
            && settings.pattern == Pattern::None
            && matches!(settings.storage, Storage::Separate | Storage::Atlas)
            && self.has_color_map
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
        if let Some(cube) = &self.cube {
            let face = cube::FACE_NAMES[cube.face].replace('−', "-");
            story["cube"] = json!({"direction": list(&cube.direction.to_array()), "face": face, "uv": list(&cube.uv.to_array()), "texel": cube.texel.to_array()});
        }
        if let Some(block) = &self.block {
            story["block"] = block.to_json();
        }
        let Some(record) = &self.record else { return story };
        let steps = &record.steps;
        let addressed = addressed(steps.uv, settings);
        if steps.hit_depth >= 0.0 {
            story["steps"] = steps.visited().len().into();
            story["relief"] = json!({"hit_depth": number(steps.hit_depth), "shift": list(&steps.shift.to_array()), "depths": list(steps.visited()), "profile": list(&steps.profile)});
        }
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
        if !self.has_taps() {
            for field in ["texture_size", "texel", "lod", "filtered", "taps_source", "taps_sum"] {
                story[field] = Value::Null;
            }
            story["taps"] = json!([]);
        }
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
    Some(Vec2::new(settings.address_u.apply(uv.x)?, settings.address_v.apply(uv.y)?))
}
