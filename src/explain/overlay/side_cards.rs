//! The inspector's second card: a relief's march, a cube map's face, or a compressed block.

use crate::analysis::block::{Block, Palette};
use crate::analysis::probe::{CubeLookup, Probe};
use crate::content::canvas::picture::{self, Picture};
use crate::content::canvas::text::Style;
use crate::content::canvas::vector::{self, AMBER, CYAN, DARK, PINK, WHITE};
use crate::content::image::cube::FACE_NAMES;
use crate::explain::diagram::surroundings::{self, CELLS};
use crate::explain::phrases::counted;
use crate::figure::schema::Relief;
use crate::render::{PaneFrame, Renderer, Steps};
use anyhow::Result;
use glam::{Vec2, vec2};

/// Lengths are given for a scale of 1.
struct Card {
    picture: Picture,
    scale: f32,
}

impl Card {
    fn new(size: Vec2, scale: f32, title: &str) -> Result<Self> {
        let mut card = Self { picture: picture::blank((size * scale).round().as_uvec2().into())?, scale };
        vector::fill(
            &mut card.picture,
            vector::rounded([0.0, 0.0, size.x * scale, size.y * scale], 12.0 * scale),
            [14, 17, 24, 255],
        );
        Style { size: 28.0 * scale, bold: true, color: [255; 3] }.draw(
            &mut card.picture,
            title,
            [20.0 * scale, 42.0 * scale],
        );
        Ok(card)
    }

    fn write(&mut self, text: &str, baseline: Vec2, [r, g, b, _]: [u8; 4]) {
        Style { size: 22.0 * self.scale, bold: false, color: [r, g, b] }.draw(
            &mut self.picture,
            text,
            (baseline * self.scale).into(),
        );
    }

    fn swatch(&mut self, corner: Vec2, side: f32, color @ [r, g, b]: [u8; 3], text: &str) {
        let square = vector::rectangle(corner * self.scale, Vec2::splat(side * self.scale));
        vector::fill(&mut self.picture, square.clone(), [r, g, b, 255]);
        vector::stroke(&mut self.picture, square, self.scale, [120, 128, 144, 255]);
        let is_light = u32::from(color[0]) + 2 * u32::from(color[1]) > 400;
        self.write(text, corner + side / 2.0 + vec2(-6.0, 8.0), if is_light { DARK } else { WHITE });
    }
}

pub fn draw(renderer: &mut Renderer, probe: &Probe, pane: &PaneFrame, scale: f32) -> Result<Option<Picture>> {
    let march = probe.record.as_ref().map(|record| &record.steps).filter(|steps| steps.hit_depth >= 0.0);
    let card = match (&probe.block, &probe.cube, march) {
        (Some(block), ..) => opened_block(block, scale)?,
        (_, Some(lookup), _) => unfolded_cube(renderer, pane, lookup, scale)?,
        (.., Some(steps)) => profile(steps, probe.settings.relief == Relief::Cone, scale)?,
        _ => return Ok(None),
    };
    Ok(Some(card.picture))
}

fn profile(steps: &Steps, has_cones: bool, scale: f32) -> Result<Card> {
    let mut card = Card::new(
        vec2(820.0, 400.0),
        scale,
        &format!("Along the view ray: {}", counted(steps.visited().len() as i64, "step")),
    )?;
    // Across is how far the ray has come, which grows with its depth.
    let place = |along: f32, depth: f32| (vec2(20.0, 76.0) + vec2(along * 780.0, depth * 270.0)) * scale;
    let last = (steps.profile.len() - 1) as f32;
    let under = |depth: f32| 1.0 - steps.profile[(depth.clamp(0.0, 1.0) * last).round() as usize];
    // A jump ends on the side of the cone that stands below its start. It is drawn up to there.
    let jumps = steps.visited().array_windows().take_while(|[from, to]| has_cones && to > from);
    for &[from, to] in jumps.filter(|[from, to]| under(*from) > *to) {
        let spread = (to - from) / (under(from) - to);
        let side = |sign: f32, room: f32| {
            let rise = (under(from) - from).min(room / spread);
            [place(from + sign * spread * rise, under(from) - rise), place(from + sign * spread * rise, from)]
        };
        let ([left, top_left], [right, top_right]) = (side(-1.0, from), side(1.0, 1.0 - from));
        let tip = place(from, under(from));
        let [r, g, b, _] = PINK;
        vector::fill(
            &mut card.picture,
            vector::polyline([top_left, left, tip, right, top_right], true),
            [r, g, b, 40],
        );
        vector::stroke(&mut card.picture, vector::polyline([left, tip, right], false), 1.5 * scale, PINK);
    }
    let ground =
        steps.profile.iter().enumerate().map(|(index, height)| place(index as f32 / last, 1.0 - height));
    vector::fill(
        &mut card.picture,
        vector::polyline(ground.clone().chain([place(1.0, 1.02), place(0.0, 1.02)]), true),
        [92, 84, 76, 255],
    );
    vector::stroke(&mut card.picture, vector::polyline(ground, false), 2.5 * scale, [226, 208, 180, 255]);
    vector::stroke(
        &mut card.picture,
        vector::polyline([place(0.0, 0.0), place(1.0, 0.0)], false),
        1.5 * scale,
        [120, 128, 144, 255],
    );
    vector::stroke(
        &mut card.picture,
        vector::polyline([place(0.0, 0.0), place(1.0, 1.0)], false),
        2.0 * scale,
        WHITE,
    );
    for depth in steps.visited() {
        vector::stroke(
            &mut card.picture,
            vector::polyline([place(*depth, *depth), place(*depth, under(*depth))], false),
            1.5 * scale,
            CYAN,
        );
        vector::fill(&mut card.picture, vector::disc(place(*depth, *depth), 5.5 * scale), CYAN);
    }
    vector::cased_stroke(
        &mut card.picture,
        vector::disc(place(steps.hit_depth, steps.hit_depth), 10.0 * scale),
        3.5 * scale,
        AMBER,
    );
    card.write("● heights read", vec2(20.0, 384.0), CYAN);
    card.write(&format!("○ the hit, at depth {:.3}", steps.hit_depth), vec2(220.0, 384.0), AMBER);
    if has_cones {
        card.write("V cones", vec2(520.0, 384.0), PINK);
    }
    card.write("the mesh", vec2(706.0, 68.0), [176, 186, 204, 255]);
    Ok(card)
}

fn unfolded_cube(renderer: &mut Renderer, pane: &PaneFrame, lookup: &CubeLookup, scale: f32) -> Result<Card> {
    const SIDE: f32 = 150.0;
    let mut card = Card::new(
        vec2(640.0, 600.0),
        scale,
        &format!("Face {}, texel {}, {}", FACE_NAMES[lookup.face], lookup.texel.x, lookup.texel.y),
    )?;
    let cube = renderer.environment(&pane.settings().environment, None)?;
    let corner = vec2(20.0, 62.0) * scale;
    surroundings::paste_cross(
        &mut card.picture,
        &surroundings::displayable(renderer, &cube, SIDE * scale)?,
        corner,
        SIDE * scale,
        true,
    )?;
    let face = corner + CELLS[lookup.face] * SIDE * scale;
    vector::cased_stroke(
        &mut card.picture,
        vector::rectangle(face, Vec2::splat(SIDE * scale)),
        3.0 * scale,
        AMBER,
    );
    vector::cased_stroke(
        &mut card.picture,
        vector::disc(face + lookup.uv * SIDE * scale, 8.0 * scale),
        3.5 * scale,
        AMBER,
    );
    let [x, y, z] = lookup.direction.to_array();
    card.write(
        &format!("Direction in the cube: {x:.2}, {y:.2}, {z:.2}").replace('-', "−"),
        vec2(20.0, 548.0),
        WHITE,
    );
    card.write(
        &format!("The largest part picks the face; (s, t) = {:.2}, {:.2}", lookup.uv.x, lookup.uv.y),
        vec2(20.0, 580.0),
        WHITE,
    );
    Ok(card)
}

fn opened_block(block: &Block, scale: f32) -> Result<Card> {
    const ROW: f32 = 224.0;
    let title = format!("Block {}, {}: {} bytes", block.place.x, block.place.y, block.bytes.len());
    let mut card = Card::new(vec2(760.0, 108.0 + ROW * block.palettes.len() as f32), scale, &title)?;
    card.write(
        &block.bytes.iter().map(|byte| format!("{byte:02x} ")).collect::<String>(),
        vec2(20.0, 80.0),
        [176, 186, 204, 255],
    );
    for (row, Palette { name, stored, colors, indices, modifiers }) in block.palettes.iter().enumerate() {
        let top = 104.0 + ROW * row as f32;
        for (at, index) in indices.iter().enumerate() {
            card.swatch(
                vec2(20.0 + 50.0 * (at % 4) as f32, top + 50.0 * (at / 4) as f32),
                50.0,
                colors[*index as usize],
                &index.to_string(),
            );
        }
        card.write(
            &format!(
                "{name}: {}",
                if modifiers.is_some() { "base colours and modifiers" } else { "endpoints" }
            ),
            vec2(250.0, top + 18.0),
            AMBER,
        );
        for (half, color @ [r, g, b]) in stored.iter().enumerate() {
            let corner = vec2(250.0, top + 30.0 + 42.0 * half as f32);
            let added =
                modifiers.map(|all| format!("    ±{}, ±{}", all[half][0], all[half][1])).unwrap_or_default();
            card.swatch(corner, 36.0, *color, "");
            card.write(&format!("{r}, {g}, {b}{added}"), corner + vec2(48.0, 26.0), WHITE);
        }
        card.write("Palette", vec2(250.0, top + 140.0), AMBER);
        (0..).zip(colors).for_each(|(index, color)| {
            card.swatch(vec2(250.0 + 58.0 * index as f32, top + 150.0), 50.0, *color, &index.to_string())
        });
    }
    Ok(card)
}
