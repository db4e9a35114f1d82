//! The picker: every step with its thumbnail, and a search.

use super::theme::{self, ACCENT};
use crate::app::editor::state::State;
use crate::figure::bundled::THUMBNAILS;
use crate::figure::lesson::{Lesson, Step};
use egui::{
    Color32, ColorImage, Context, FontId, Key, Modal, Modifiers, Rect, RichText, ScrollArea, Sense, Stroke,
    StrokeKind, TextEdit, TextureHandle, TextureOptions, Ui, pos2, vec2,
};

const WHOLE: Rect = Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0));
const CARD: egui::Vec2 = vec2(208.0, 158.0);

fn matches(query: &str, lesson: &Lesson, Step { figure, preset }: &Step) -> bool {
    let techniques = figure.panes.iter().flat_map(|pane| pane.spelt_choices()).collect::<Vec<_>>().join(" ");
    let words = [&lesson.title, &figure.title, &figure.description, preset.unwrap_or_default(), &techniques]
        .join(" ")
        .to_lowercase();
    query.to_lowercase().split_whitespace().all(|wanted| words.contains(wanted))
}

pub fn show(context: &Context, state: &mut State) {
    let Some(mut picker) = state.picker.take() else { return };
    let room = context.content_rect().size();
    let columns = (((room.x - 90.0) / (CARD.x + 6.0)) as usize).clamp(1, 6);
    let pressed = |key| context.input_mut(|input| input.consume_key(Modifiers::NONE, key));
    let moves = [
        (Key::ArrowLeft, -1),
        (Key::ArrowRight, 1),
        (Key::ArrowUp, -(columns as isize)),
        (Key::ArrowDown, columns as isize),
    ];
    let moved: isize = moves.into_iter().filter(|(key, _)| pressed(*key)).map(|(_, by)| by).sum();
    let (is_entered, mut chosen) = (pressed(Key::Enter), None);

    let modal = Modal::new("picker".into()).frame(theme::card()).show(context, |ui| {
        ui.set_width(columns as f32 * (CARD.x + 6.0) + 8.0);
        let field = TextEdit::singleline(&mut picker.query)
            .hint_text("Search the lessons")
            .font(FontId::proportional(19.0));
        let field = ui.add(field.desired_width(f32::INFINITY));
        field.request_focus();
        let found =
            state.course.steps().enumerate().filter(|(_, (lesson, step))| {
                picker.query.is_empty() || matches(&picker.query, lesson, step)
            });
        let mut found: Vec<_> = found
            .map(|(position, (lesson, step))| {
                (position, lesson.title.clone(), step.figure.title.to_lowercase())
            })
            .collect();
        // A step with the words in its title comes before one that only mentions them.
        found.sort_by_key(|(_, _, title)| !title.contains(picker.query.trim().to_lowercase().as_str()));
        let follows = moved != 0 || field.changed() || picker.selected.is_none();
        let start = if field.changed() { 0 } else { picker.selected.or(state.course.position).unwrap_or(0) };
        let selected =
            *picker.selected.insert(start.saturating_add_signed(moved).min(found.len().saturating_sub(1)));
        let selected = found.get(selected).map(|(position, ..)| *position);
        chosen = selected.filter(|_| is_entered);

        picker.lacking.clear();
        let height = (room.y - 140.0).max(40.0);
        ScrollArea::vertical().auto_shrink(false).min_scrolled_height(height).max_height(height).show(
            ui,
            |ui| {
                for lesson in found.chunk_by(|a, b| a.1 == b.1 || !picker.query.is_empty()) {
                    ui.label(
                        RichText::new(if picker.query.is_empty() { &lesson[0].1 } else { "Found" })
                            .size(17.0)
                            .color(ACCENT),
                    );
                    ui.horizontal_wrapped(|ui| {
                        for &(position, ..) in lesson {
                            let (rect, response) = ui.allocate_exact_size(CARD, Sense::CLICK);
                            if follows && selected == Some(position) {
                                ui.scroll_to_rect_animation(rect, None, egui::style::ScrollAnimation::none());
                            }
                            if ui.is_rect_visible(rect)
                                && !card(
                                    ui,
                                    state,
                                    position,
                                    rect,
                                    selected == Some(position) || response.hovered(),
                                )
                            {
                                picker.lacking.push(position);
                            }
                            chosen = chosen.or(response.clicked().then_some(position));
                        }
                    });
                }
                if found.is_empty() {
                    ui.label("No step has those words.");
                }
            },
        );
    });
    match chosen {
        Some(position) => state.open_step(position),
        None => state.picker = (!modal.should_close()).then_some(picker),
    }
}

/// Returns whether it had its thumbnail.
fn card(ui: &Ui, state: &mut State, position: usize, rect: Rect, is_lit: bool) -> bool {
    unpack_thumbnail(ui.ctx(), state, position);
    let Some(Step { figure, .. }) = state.course.step(position) else { return true };
    let (painter, place) = (
        ui.painter().with_clip_rect(rect.expand(2.0)),
        Rect::from_min_size(rect.min, vec2(CARD.x, CARD.x * 9.0 / 16.0)),
    );
    painter.rect_filled(place, 0.0, Color32::from_gray(40));
    let thumbnail = state.thumbnails.get(&position);
    if let Some(Some(texture)) = thumbnail {
        painter.image(texture.id(), place, WHOLE, Color32::WHITE);
    }
    let color = if is_lit { ACCENT } else { Color32::from_gray(220) };
    painter.rect_stroke(place, 0.0, Stroke::new(if is_lit { 2.0 } else { 0.0 }, color), StrokeKind::Outside);
    painter.galley(
        place.left_bottom() + vec2(0.0, 3.0),
        painter.layout(figure.title.clone(), FontId::proportional(13.0), color, CARD.x),
        color,
    );
    thumbnail.is_some()
}

/// If the step has a bundled one.
fn unpack_thumbnail(context: &Context, state: &mut State, position: usize) {
    let preset = state.course.step(position).and_then(|step| step.preset);
    if !state.thumbnails.contains_key(&position)
        && let Some(asset) = THUMBNAILS.iter().find(|asset| Some(asset.name) == preset)
        && let Ok(image) = image::load_from_memory(asset.bytes)
    {
        state
            .thumbnails
            .insert(position, Some(texture(context, [image.width(), image.height()], &image.to_rgba8())));
    }
}

/// Until the first picture comes, the step's thumbnail stands in for it, dimmed.
pub fn preview(ui: &Ui, state: &mut State, place: Rect) {
    let is_unchanged =
        |position: &usize| state.course.step(*position).is_some_and(|step| step.figure == state.figure);
    let Some(position) =
        state.course.position.filter(|position| state.used.is_empty() && is_unchanged(position))
    else {
        return;
    };
    unpack_thumbnail(ui.ctx(), state, position);
    if let Some(Some(texture)) = state.thumbnails.get(&position) {
        ui.painter().image(texture.id(), place, WHOLE, Color32::from_gray(150));
    }
}

pub fn texture(context: &Context, size: [u32; 2], rgba: &[u8]) -> TextureHandle {
    context.load_texture(
        "thumbnail",
        ColorImage::from_rgba_premultiplied(size.map(|side| side as usize), rgba),
        TextureOptions::LINEAR,
    )
}
