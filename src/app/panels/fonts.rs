//! The window's fonts.

use crate::app::editor::state::State;
use crate::content::canvas::fonts;
use crate::figure::Figure;
use egui::epaint::text::{FontInsert, FontPriority, InsertFontFamily};
use egui::{Context, FontData, FontDefinitions, FontFamily};

const FAMILIES: [FontFamily; 2] = [FontFamily::Proportional, FontFamily::Monospace];

pub fn bundled() -> FontDefinitions {
    let mut definitions = FontDefinitions::empty();
    let [letters, signs] = fonts::bundled(false).map(|font| font.data);
    for (name, data) in [("letters", letters), ("signs", signs), ("code", dejavu::sans_mono::regular())] {
        definitions.font_data.insert(name.into(), FontData::from_static(data).into());
    }
    let orders = [["letters", "signs"], ["code", "signs"]].map(|names| names.map(String::from).to_vec());
    definitions.families.extend(FAMILIES.into_iter().zip(orders));
    definitions
}

/// Adds those of the system that the words on show need.
pub fn add_for(context: &Context, state: &State) {
    let whereabouts = state.course.whereabouts();
    let Figure { title, description, formula, .. } = &state.figure;
    let listed = state
        .course
        .steps()
        .filter(|_| state.picker.is_some())
        .flat_map(|(lesson, step)| [&lesson.title, &step.figure.title]);

    let labels = state.used.iter().map(|used| &used.settings.label);
    let words = [title, description, formula]
        .into_iter()
        .chain(listed)
        .chain(labels)
        .chain(&whereabouts)
        .chain(state.notice.as_ref().map(|notice| &notice.text));
    for font in words.flat_map(|words| words.chars()).filter(|c| !c.is_ascii()).filter_map(fonts::of_system) {
        let families = FAMILIES.map(|family| InsertFontFamily { family, priority: FontPriority::Lowest });
        let data = FontData { index: font.index, ..FontData::from_static(font.data) };
        context.add_font(FontInsert::new(&format!("{:p}", font.data), data, families.into()));
    }
}
