//! Views that show a texture's insides in place of the scene.

mod coordinates;
mod pyramids;
mod sheet;
pub mod surroundings;

use crate::content::canvas::picture::{self};
use crate::content::scene::Role;
use crate::figure::label;
use crate::figure::schema::{Backdrop, View};
use crate::render::{PanePlan, Renderer};
use anyhow::Result;
use glam::{UVec2, Vec2};
use sheet::Sheet;

pub fn draw(renderer: &mut Renderer, pane: &PanePlan, size: [u32; 2], has_captions: bool) -> Result<Sheet> {
    let whole = UVec2::from(size).as_vec2();
    let margin = 0.04 * whole.min_element();
    let top = if has_captions { (0.225 * whole.y).min(0.26 * whole.x) } else { margin };
    let room = (Vec2::new(margin, top), whole - Vec2::new(2.0 * margin, top + margin));
    // Grey can be read on whatever a transparent picture is put on.
    let ink = match pane.settings.backdrop {
        Backdrop::White => [30, 35, 46],
        Backdrop::Transparent => [124, 132, 146],
        Backdrop::Plain | Backdrop::Environment => [214, 222, 235],
    };
    let mut diagram = Sheet {
        picture: picture::filled(size, pane.ground())?,
        ink,
        facts: String::new(),
        has_captions,
        room,
    };
    match pane.settings.view {
        View::Ripmap => pyramids::ripmap(&mut diagram, renderer, pane)?,
        View::EnvironmentMap => surroundings::environment_map(&mut diagram, renderer, pane)?,
        View::ShadowMap => surroundings::shadow_map(&mut diagram, renderer, pane)?,
        View::UvLayout | View::UvDistortion => coordinates::uv_layout(&mut diagram, renderer, pane)?,
        View::AddressChart => coordinates::address_chart(&mut diagram, renderer, pane)?,
        _ => pyramids::mip_chain(&mut diagram, renderer, pane)?,
    }
    let parts = pane.parts.iter().filter(|(part, _)| part.role == Role::Subject).count();
    if parts > 1
        && pane.fit.is_some()
        && !matches!(pane.settings.view, View::EnvironmentMap | View::ShadowMap)
    {
        diagram.facts = label::join(vec![format!("Part 1 of {parts}"), diagram.facts]);
    }
    Ok(diagram)
}
