//! The Read tab. It explains the techniques and the settings that the picture uses, with the help
//! that the table of settings has for them.

use crate::app::panels::theme::{self, BODY_TEXT, GAP};
use crate::app::panels::widgets;
use crate::app::state::State;
use crate::figure::schema::{Choice, Key, Settings, Technique, Variant, View};
use egui::Ui;

pub fn show(ui: &mut Ui, state: &State) {
    let panes = state.document.figure().panes.iter();
    let settings: Vec<Settings> = panes.map(|pane| pane.settings()).collect();

    if !state.document.figure().slide.shows_panes() {
        ui.weak("This step has no rendered picture to explain.");
        return;
    }
    widgets::section_heading(ui, "What the picture shows");
    let techniques = settings.iter().filter_map(Technique::from_settings);
    explain_each(ui, techniques.map(Choice::variant));
    let views = settings.iter().map(|settings| settings.view);
    explain_each(
        ui,
        views
            .filter(|view| *view != View::Final)
            .map(Choice::variant),
    );
    explain_each(
        ui,
        settings
            .iter()
            .filter_map(|settings| settings.variant(Key::Scene)),
    );

    for key in state.featured_keys() {
        let declaration = key.declaration();
        ui.separator();
        widgets::section_heading(ui, declaration.title);
        ui.label(declaration.help);
        explain_each(
            ui,
            settings.iter().filter_map(|settings| settings.variant(key)),
        );
    }
}

/// Explains each value once, however many panes have it.
fn explain_each(ui: &mut Ui, variants: impl Iterator<Item = &'static Variant>) {
    let mut explained = Vec::new();
    for variant in variants {
        if !explained.contains(&variant) {
            explained.push(variant);
            ui.add_space(GAP / 2.0);
            ui.label(theme::bold(ui, variant.label, BODY_TEXT));
            ui.label(variant.help);
        }
    }
}
