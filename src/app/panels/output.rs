//! The panel's section for captures and for saving.

use super::widgets::{button, keeping_focus};
use crate::app::editor::actions::Action;
use crate::app::editor::state::State;
use crate::figure::MOST_ENLARGED;
use crate::figure::schema::Backdrop;
use egui::{CollapsingHeader, DragValue, RichText, TextEdit, Ui};

pub fn show(ui: &mut Ui, state: &mut State) {
    for (name, contents) in [("Capture", capture as fn(&mut Ui, &mut State)), ("Save", save)] {
        let header = CollapsingHeader::new(RichText::new(name).strong());
        header.show_unindented(ui, |ui| keeping_focus(ui, name, |ui| contents(ui, state)));
    }
}

fn capture(ui: &mut Ui, state: &mut State) {
    let capture_options = &mut state.capture_options;
    ui.horizontal(|ui| {
        for (name, size) in [("On screen", None), ("1080p", Some([1920, 1080])), ("4K", Some([3840, 2160]))] {
            ui.selectable_value(&mut capture_options.size, size, name);
        }
        let mut size = capture_options.size.unwrap_or(state.size);
        let typed = size.each_mut().map(|side| {
            ui.add(DragValue::new(side).range(1..=16384).clamp_existing_to_range(false)).changed()
        });
        capture_options.size = typed.contains(&true).then_some(size).or(capture_options.size);
    });
    ui.horizontal(|ui| {
        ui.add(
            DragValue::new(&mut capture_options.enlarge)
                .range(1..=MOST_ENLARGED)
                .speed(0.05)
                .prefix("Enlarge ×"),
        );
        ui.label(RichText::new("keeps the very pixels").small().weak());
    });
    ui.horizontal(|ui| {
        let backdrops = [None, Some(Backdrop::Plain), Some(Backdrop::White), Some(Backdrop::Transparent)];
        for (name, backdrop) in ["As shown", "Dark", "White", "Transparent"].into_iter().zip(backdrops) {
            ui.selectable_value(&mut capture_options.backdrop, backdrop, name);
        }
    });
    button(ui, state, "Copy to the clipboard (Ctrl+C)", Action::Copy);
}

fn save(ui: &mut Ui, state: &mut State) {
    let width = ui.available_width() - 16.0;
    ui.add(TextEdit::singleline(&mut state.figure.title).hint_text("Title").desired_width(width));
    ui.add(
        TextEdit::multiline(&mut state.figure.description)
            .hint_text("What to look at")
            .desired_rows(2)
            .desired_width(width),
    );
    ui.add(TextEdit::singleline(&mut state.figure.formula).hint_text("Formula").desired_width(width));
    ui.horizontal(|ui| {
        button(ui, state, "Save figure (Ctrl+S)", Action::Save);
        button(ui, state, "Add to lesson (Ctrl+L)", Action::AddToLesson);
    });
    ui.add(TextEdit::singleline(&mut state.own_lesson).hint_text("Your lesson's file").desired_width(width));
}
