//! Views that show a texture's insides in place of the scene.

mod coordinates;
mod pyramids;
mod sheet;
pub mod surroundings;

use super::label;
use crate::content::canvas::picture;
use crate::figure::schema::Backdrop;
use crate::render::{PaneFrame, Renderer};
use crate::resolve::Diagram;
use anyhow::Result;
use glam::{UVec2, Vec2};
use sheet::Sheet;

pub fn draw(
    renderer: &mut Renderer,
    diagram: &Diagram,
    pane: &PaneFrame,
    size: [u32; 2],
    has_captions: bool,
) -> Result<Sheet> {
    let whole = UVec2::from(size).as_vec2();
    let margin = 0.04 * whole.min_element();
    let top = if has_captions { (0.225 * whole.y).min(0.26 * whole.x) } else { margin };
    let room = (Vec2::new(margin, top), whole - Vec2::new(2.0 * margin, top + margin));
    // Grey can be read on whatever a transparent picture is put on.
    let ink = match pane.settings().backdrop {
        Backdrop::White => [30, 35, 46],
        Backdrop::Transparent => [124, 132, 146],
        Backdrop::Plain | Backdrop::Environment => [214, 222, 235],
    };
    let mut sheet = Sheet {
        picture: picture::filled(size, pane.ground())?,
        ink,
        facts: String::new(),
        has_captions,
        room,
    };
    match diagram {
        Diagram::MipChain(texture) => pyramids::mip_chain(&mut sheet, renderer, texture)?,
        Diagram::Ripmap(colors) => pyramids::ripmap(&mut sheet, renderer, colors)?,
        Diagram::AddressChart { colors, border } => {
            coordinates::address_chart(&mut sheet, renderer, colors, *border)?
        }
        Diagram::UvLayout(layout) => coordinates::uv_layout(&mut sheet, renderer, layout)?,
        Diagram::EnvironmentMap(map) => {
            surroundings::environment_map(&mut sheet, renderer, map, pane.ground())?
        }
        Diagram::ShadowMap(to_target) => surroundings::shadow_map(&mut sheet, renderer, pane, *to_target)?,
    }
    let pieces = pane.resolved.about.loaded.model.as_ref().map_or(1, |model| model.pieces.len());
    if pieces > 1 && !matches!(diagram, Diagram::EnvironmentMap(_) | Diagram::ShadowMap(_)) {
        sheet.facts = label::join(vec![format!("Part 1 of {pieces}"), sheet.facts]);
    }
    Ok(sheet)
}
