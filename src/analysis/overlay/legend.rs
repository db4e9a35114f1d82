//! What the colours of a view mean.

use crate::content::picture::{self, Picture, Sprite};
use crate::content::text::Style;
use crate::content::vector;
use crate::figure::Rect;
use crate::figure::schema::{Key, View, scales};
use crate::render::PanePlan;

/// At the pane's bottom left.
pub fn sprite(pane: &PanePlan, shown: Rect, scale: f32) -> Option<Sprite> {
    let evenly = |top: f32| (0..=4).map(|step| (top * step as f32 / 4.0).to_string()).collect::<Vec<_>>();
    let (title, colors, mut ticks) = match pane.settings.view {
        _ if !pane.settings.has_effect(Key::View) => return None,
        View::MipLevel => ("Mip level", scales::QUANTITY, evenly(scales::TOP_MIP_LEVEL)),
        View::Anisotropy => (
            "Length ÷ width",
            scales::QUANTITY,
            (0..=scales::TOP_ANISOTROPY.log2() as u32).map(|power| (1 << power).to_string()).collect(),
        ),
        View::Steps => ("Steps", scales::QUANTITY, evenly(scales::TOP_STEPS)),
        View::Error => ("Error in sRGB codes", scales::HEAT, evenly(scales::TOP_ERROR_CODES)),
        View::Flip => ("FLIP error", scales::HEAT, evenly(1.0)),
        _ => return None,
    };
    if pane.settings.view != View::Flip {
        ticks.last_mut()?.push('+');
    }
    let scale = scale.max(0.4).min(shown.width as f32 / 520.0).min(shown.height as f32 / 520.0);
    let style = Style { size: 25.0 * scale, bold: false, color: [255; 3] };
    if style.size < 7.0 {
        return None;
    }
    let [width, height, margin] = [440.0, 118.0, 22.0].map(|length| (length * scale).round());
    let mut plate = Picture::new(width as u32, height as u32)?;
    vector::plate(&mut plate, [0.0, 0.0, width, height], 12.0 * scale);
    let (left, length) = (30.0 * scale, width - 66.0 * scale);
    style.draw(&mut plate, title, [left, 34.0 * scale]);
    let bar = picture::from_fn([length as u32, (26.0 * scale) as u32], |x, _| {
        scales::color(colors, x as f32 / length)
    })
    .ok()?;
    Sprite { corner: [left as u32, (46.0 * scale) as u32], picture: bar }.draw_onto(&mut plate);
    for (index, tick) in ticks.iter().enumerate() {
        let x = left + length * index as f32 / (ticks.len() - 1) as f32;
        vector::stroke(
            &mut plate,
            vector::polyline([[x, 66.0 * scale].into(), [x, 78.0 * scale].into()], false),
            2.0 * scale,
            vector::WHITE,
        );
        style.draw(&mut plate, tick, [x - style.width(tick) / 2.0, 104.0 * scale]);
    }
    Some(Sprite {
        corner: [shown.x + margin as u32, shown.bottom() - (height + margin) as u32],
        picture: plate,
    })
}
