//! Gives egui its fonts. The bundled fonts are always loaded. A font of the system is added only
//! when some text has a character that they lack.

use crate::app::state::State;
use crate::content::canvas::fonts::{self, Face};
use egui::epaint::text::{FontInsert, FontPriority, InsertFontFamily};
use egui::{Context, FontData, FontDefinitions, FontFamily, FontId};

fn bold_family() -> FontFamily {
    FontFamily::Name("bold".into())
}

pub fn bold(size: f32) -> FontId {
    FontId::new(size, bold_family())
}

pub fn bundled() -> FontDefinitions {
    let mut definitions = FontDefinitions::empty();
    let [letters, symbols] = fonts::bundled(Face::Regular).map(|font| font.data);
    for (name, data) in [
        ("letters", letters),
        ("bold letters", fonts::bundled(Face::Bold)[0].data),
        ("code", dejavu::sans_mono::regular()),
        ("icons", egui_phosphor::Variant::Regular.font_bytes()),
        ("symbols", symbols),
    ] {
        let font = FontData::from_static(data);
        definitions.font_data.insert(name.into(), font.into());
    }
    for (family, first_font) in [
        (FontFamily::Proportional, "letters"),
        (bold_family(), "bold letters"),
        (FontFamily::Monospace, "code"),
    ] {
        let names = [first_font, "icons", "symbols"].map(String::from);
        definitions.families.insert(family, names.into());
    }
    definitions
}

/// Adds the system fonts that the user's own text needs.
pub fn add_for(context: &Context, state: &State) {
    let figure = state.document.figure();
    let interface = &state.interface;
    let steps = state.document.course().user_steps();
    let texts = steps
        .flat_map(|step| [step.lesson_title, &step.figure().title])
        .chain(figure.texts())
        .chain([figure.notes.as_str()])
        .chain(figure.slide.texts().map(|(_, text)| text))
        .chain(figure.slide.builds.iter().map(|build| build.text.as_str()))
        .chain(figure.marks.iter().map(|mark| mark.text.as_str()))
        .chain(
            state
                .jobs
                .picture
                .panes
                .iter()
                .map(|pane| pane.settings.label.as_str()),
        )
        .chain(
            interface
                .files
                .recent
                .iter()
                .filter_map(|file| file.to_str()),
        )
        .chain(interface.notice.iter().map(|notice| notice.text.as_str()));
    for text in texts {
        add(context, text);
    }
}

/// Adds the system fonts that `text` needs.
pub fn add(context: &Context, text: &str) {
    let unusual_characters = text.chars().filter(|character| !character.is_ascii());
    for font in unusual_characters.filter_map(fonts::system_fallback) {
        let families = [
            FontFamily::Proportional,
            bold_family(),
            FontFamily::Monospace,
        ];
        let families = families.map(|family| InsertFontFamily {
            family,
            priority: FontPriority::Lowest,
        });
        let data = FontData {
            index: font.index,
            ..FontData::from_static(font.data)
        };
        // The font's address serves as its name. egui ignores a name that it has already.
        let name = format!("{:p}", font.data);
        context.add_font(FontInsert::new(&name, data, families.into()));
    }
}
