//! Views that show a texture's insides in place of the scene.

mod coordinates;
mod pyramids;
pub mod surroundings;

use crate::content::picture::{self, Picture};
use crate::content::scene::Role;
use crate::content::text::Style;
use crate::figure::label;
use crate::figure::schema::{Backdrop, Color, View};
use crate::render::{PanePlan, Renderer};
use anyhow::Result;
use glam::{UVec2, Vec2, Vec3, Vec4};

pub struct Diagram {
    pub picture: Picture,
    /// For the pane's label.
    pub facts: String,
    has_captions: bool,
    ink: [u8; 3],
    /// The corner and the size of what the label leaves free.
    room: (Vec2, Vec2),
}

pub fn draw(renderer: &mut Renderer, pane: &PanePlan, size: [u32; 2], has_captions: bool) -> Result<Diagram> {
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
    let mut diagram = Diagram {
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

impl Diagram {
    /// Centred under `top`.
    fn caption(&mut self, text: &str, top: Vec2, size: f32) {
        let style = Style { size, bold: false, color: self.ink };
        if self.has_captions && size >= 7.0 {
            style.draw(&mut self.picture, text, [top.x - style.width(text) / 2.0, top.y + 1.15 * size]);
        }
    }
}

fn linear(codes: [u8; 3]) -> Vec4 {
    Vec3::from(Color(codes).linear()).extend(1.0)
}
