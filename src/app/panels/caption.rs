//! The caption below the picture while presenting. `explain::caption` draws it into a texture, so
//! that it looks the same as in a capture.

use super::thumbnails::WHOLE_TEXTURE;
use crate::app::state::State;
use crate::explain::caption;
use egui::{Color32, ColorImage, Frame, Id, Panel, TextureHandle, TextureOptions, Ui};
use glam::vec2;

pub fn show(ui: &mut Ui, state: &State, height: f32) {
    if height == 0.0 {
        return;
    }
    let panel = Panel::bottom("caption")
        .exact_size(height)
        .frame(Frame::new())
        .show_separator_line(false)
        .resizable(false);
    panel.show(ui, |ui| {
        if let Some(texture) = texture(ui, state) {
            ui.painter()
                .image(texture.id(), ui.max_rect(), WHOLE_TEXTURE, Color32::WHITE);
        }
    });
}

/// Returns the caption's texture. It is drawn again only when something in it has changed.
fn texture(ui: &Ui, state: &State) -> Option<TextureHandle> {
    let figure = state.document.figure();
    let step = state.document.course().current();
    let remarks = step.map_or(Vec::new(), |step| {
        vec![step.position_text(), step.counter()]
    });
    let largest_side = ui.input(|input| input.max_texture_side) as f32;
    let in_pixels = |points: f32| {
        (points * ui.pixels_per_point())
            .round()
            .clamp(1.0, largest_side)
    };
    let screen = vec2(
        in_pixels(ui.max_rect().width()),
        in_pixels(ui.ctx().content_rect().height()),
    );

    let (background, _) = caption::background_and_palette([figure]);
    let content = Id::new((figure.texts(), &remarks, screen.as_uvec2(), background));
    let known = ui.data(|data| data.get_temp::<(Id, TextureHandle)>(ui.id()));
    if let Some((_, texture)) = known.filter(|(known_content, _)| *known_content == content) {
        return Some(texture);
    }

    let remarks: Vec<_> = remarks.iter().map(String::as_str).collect();
    let drawing = caption::draw(figure, screen, in_pixels(ui.max_rect().height()), &remarks);
    let picture = drawing.rasterize().ok()?;
    let size = [picture.width(), picture.height()].map(|side| side as usize);
    let image = ColorImage::from_rgba_premultiplied(size, picture.data());
    let texture = ui
        .ctx()
        .load_texture("caption", image, TextureOptions::LINEAR);
    ui.data_mut(|data| data.insert_temp(ui.id(), (content, texture.clone())));
    Some(texture)
}
