//! Paints thumbnails: the small pictures of steps, scenes, textures and files.
//!
//! The thumbnails of presets and scenes are bundled with the program. Other threads make the rest,
//! once a panel has shown that they are wanted.

use super::output::Output;
use super::theme::{self, CORNER_RADIUS, SMALL_GAP};
use super::widgets;
use crate::app::state::State;
use crate::app::state::document::course::CourseStep;
use crate::app::state::thumbnails::ThumbnailId;
use crate::figure::bundled::THUMBNAILS;
use crate::figure::schema::{Key, Kind, Slot, Source, Value};
use crate::figure::syntax;
use egui::cache::FramePublisher;
use egui::epaint::RectShape;
use egui::{
    Align2, Color32, ColorImage, FontId, Id, Rect, Response, Sense, Stroke, TextureHandle,
    TextureOptions, Ui, Vec2, pos2, vec2,
};
use egui_phosphor::regular as icons;
use image::RgbImage;
use std::sync::Arc;

pub const WHOLE_TEXTURE: Rect = Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0));

/// What a thumbnail shows.
pub enum Subject {
    /// The file in `assets/thumbnails/` that has this name.
    Bundled(String),
    /// A picture that another thread makes.
    Made(ThumbnailId),
    /// A character of the icon font, for a thing that has no picture.
    Icon(&'static str),
}

impl Subject {
    pub fn of_step(step: &CourseStep) -> Self {
        match step.preset {
            Some(preset) if std::ptr::eq(step.figure(), step.kept) => Self::Bundled(preset.into()),
            _ => Self::Made(ThumbnailId::Step(step.id)),
        }
    }

    /// Returns the subject for the value of a setting that is chosen from thumbnails.
    pub fn of_value(key: Key, value: &Value) -> Self {
        let declaration = key.declaration();
        match (value, declaration.kind) {
            (Value::Image(Source::Auto), _) => Self::Icon(icons::MAGIC_WAND),
            (Value::Image(Source::None), _) => Self::Icon(icons::PROHIBIT),
            (Value::Image(_), Kind::Image(Slot::Shader)) => Self::Icon(icons::FILE_CODE),
            (Value::Image(Source::File(_)), Kind::Image(Slot::Mesh | Slot::Volume)) => {
                Self::Icon(icons::CUBE)
            }
            (Value::Image(Source::Bundled(name)), Kind::Image(Slot::Environment)) => {
                Self::Bundled(format!("choice-environment-{name}"))
            }
            (Value::Image(source), Kind::Image(slot)) if slot != Slot::Mesh => {
                Self::Made(ThumbnailId::Image(source.clone(), slot))
            }
            _ => {
                let name = syntax::format_value(declaration.kind, value);
                Self::Bundled(format!("choice-{}-{name}", declaration.name))
            }
        }
    }
}

/// Paints a thumbnail in `place`. A picture of another shape is fitted inside it.
pub fn paint(ui: &Ui, state: &State, out: &mut Output, subject: &Subject, place: Rect) {
    if !ui.is_rect_visible(place) {
        return;
    }
    let pixels = (place.size() * ui.pixels_per_point()).round();
    let (texture, icon) = match subject {
        Subject::Bundled(name) => (bundled_texture(ui, name, pixels), icons::IMAGE),
        Subject::Icon(icon) => (None, *icon),
        Subject::Made(id) => {
            out.want_thumbnail(id.clone());
            match state
                .jobs
                .thumbnails
                .get(id)
                .map(|thumbnail| &thumbnail.image)
            {
                Some(Some(image)) => (made_texture(ui, image, pixels), ""),
                Some(None) => (None, icons::IMAGE_BROKEN),
                None => (None, icons::DOTS_THREE),
            }
        }
    };

    let colors = theme::colors(ui);
    ui.painter()
        .rect_filled(place, CORNER_RADIUS, colors.canvas);
    match texture {
        Some(texture) => paint_texture(ui, &texture, place, Color32::WHITE),
        None => {
            let font = FontId::proportional((0.4 * place.height()).round().max(1.0));
            ui.painter().text(
                place.center(),
                Align2::CENTER_CENTER,
                icon,
                font,
                colors.weak_text,
            );
        }
    }
}

pub fn paint_texture(ui: &Ui, texture: &TextureHandle, place: Rect, tint: Color32) {
    let size = texture.size_vec2() * (place.size() / texture.size_vec2()).min_elem();
    let rect = Rect::from_center_size(place.center(), size);
    let shape = RectShape::filled(rect, CORNER_RADIUS, tint);
    ui.painter()
        .add(shape.with_texture(texture.id(), WHOLE_TEXTURE));
}

/// Paints the dot that marks a step with changes.
pub fn paint_changed_dot(ui: &Ui, place: Rect) {
    let colors = theme::colors(ui);
    let centre = place.right_top() + vec2(-3.0, 3.0);
    ui.painter().circle(
        centre,
        4.5,
        colors.highlight,
        Stroke::new(2.0, colors.panel),
    );
}

/// A thumbnail with its name below it, as one item of a grid.
pub struct Tile<'a> {
    pub subject: Subject,
    pub name: &'a str,
    pub width: f32,
    /// How many rows of text there is room for.
    pub text_rows: usize,
    pub is_selected: bool,
}

impl Tile<'_> {
    pub fn size(width: f32, text_rows: usize) -> Vec2 {
        const ROW_HEIGHT: f32 = 17.0;
        let picture_height = (width - 2.0 * SMALL_GAP) * 9.0 / 16.0;
        vec2(
            width,
            picture_height + 3.0 * SMALL_GAP + ROW_HEIGHT * text_rows as f32,
        )
    }

    pub fn picture_rect(tile: Rect) -> Rect {
        let inner = tile.shrink(SMALL_GAP);
        Rect::from_min_size(inner.min, vec2(inner.width(), inner.width() * 9.0 / 16.0))
    }

    pub fn show(&self, ui: &mut Ui, state: &State, out: &mut Output) -> Response {
        let size = Self::size(self.width, self.text_rows);
        let response = widgets::item(ui, size, Sense::click(), self.name, self.is_selected);
        if ui.is_rect_visible(response.rect) {
            let place = Self::picture_rect(response.rect);
            paint(ui, state, out, &self.subject, place);
            let color = theme::colors(ui).text;
            let (size, width) = (theme::SMALL_TEXT, place.width());
            let text = widgets::shortened_text(ui, self.name, size, color, width, self.text_rows);
            ui.painter()
                .galley(place.left_bottom() + vec2(0.0, SMALL_GAP), text, color);
        }
        response
    }
}

/// Returns the texture of a bundled thumbnail, with at most about this many pixels.
pub fn bundled_texture(ui: &Ui, name: &str, pixels: Vec2) -> Option<TextureHandle> {
    let asset = THUMBNAILS.iter().find(|asset| asset.name == name)?;
    let decode = || {
        Some(
            image::load_from_memory(asset.bytes)
                .ok()?
                .into_rgb8()
                .into(),
        )
    };
    cached_texture(ui, Id::new(name), pixels, decode)
}

fn made_texture(ui: &Ui, image: &Arc<RgbImage>, pixels: Vec2) -> Option<TextureHandle> {
    // The cache keeps the image alive, so no other image can get the same address meanwhile.
    cached_texture(ui, Id::new(Arc::as_ptr(image)), pixels, || {
        Some(image.clone())
    })
}

/// Returns a texture that this window's egui keeps for as long as it is asked for in every frame.
///
/// egui's textures have no mipmaps, so the image is shrunk here. It would otherwise alias.
fn cached_texture(
    ui: &Ui,
    id: Id,
    pixels: Vec2,
    image: impl FnOnce() -> Option<Arc<RgbImage>>,
) -> Option<TextureHandle> {
    type Cache = FramePublisher<Id, (Arc<RgbImage>, TextureHandle)>;
    let id = id.with(pixels.x as u32);
    let known = ui.memory_mut(|memory| memory.caches.cache::<Cache>().get(&id).cloned());
    let (image, texture) = known.or_else(|| {
        let image = image()?;
        let full_size = vec2(image.width() as f32, image.height() as f32);
        let size = (full_size * (pixels / full_size).min_elem().min(1.0))
            .round()
            .max(Vec2::splat(1.0));
        let shrunk = image::imageops::thumbnail(&*image, size.x as u32, size.y as u32);
        let shrunk = ColorImage::from_rgb([size.x as usize, size.y as usize], &shrunk);
        Some((
            image,
            ui.ctx()
                .load_texture("thumbnail", shrunk, TextureOptions::LINEAR),
        ))
    })?;
    ui.memory_mut(|memory| {
        memory
            .caches
            .cache::<Cache>()
            .set(id, (image, texture.clone()))
    });
    Some(texture)
}
