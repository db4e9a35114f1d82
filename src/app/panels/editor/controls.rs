//! The editor's list of the sliders and switches on the slide.

use crate::app::commands::command::SlideCommand;
use crate::app::panels::output::Output;
use crate::app::panels::theme;
use crate::app::panels::widgets::{self, Look};
use crate::app::state::State;
use crate::figure::control::Control;
use crate::figure::schema::{Key, Kind};
use crate::figure::slide_content::MAX_CONTROLS;
use crate::figure::sweep;
use egui::{ComboBox, Ui};
use egui_phosphor::regular as icons;

pub fn show(ui: &mut Ui, state: &State, out: &mut Output) {
    let slide = &state.document.figure().slide;
    if !slide.shows_panes() {
        ui.weak("A control needs a rendered picture.");
        return;
    }
    for (index, control) in slide.controls.iter().enumerate() {
        row(ui, out, index, control);
    }
    if slide.controls.len() < MAX_CONTROLS {
        let name = "Add a slider or a switch";
        let list = ComboBox::from_id_salt(name)
            .selected_text(name)
            .height(400.0);
        let list = list.show_ui(ui, |ui| settings_to_add(ui, state, out));
        widgets::named(list.response, name);
    }
}

/// Lists the settings that have an effect on the active pane, and that a control can change.
fn settings_to_add(ui: &mut Ui, state: &State, out: &mut Output) {
    widgets::keep_keyboard_inside(ui);
    let usage = state.usage();
    let can_control = |key: &Key| {
        sweep::can_be_swept(*key) || matches!(key.declaration().kind, Kind::Choice { .. })
    };
    let mut keys: Vec<_> = Key::ALL
        .iter()
        .copied()
        .filter(|key| usage.uses(*key))
        .filter(can_control)
        .collect();
    keys.sort_by_cached_key(|key| key.declaration().title.to_lowercase());
    for key in keys {
        let title = key.declaration().title;
        if widgets::named(
            ui.selectable_label(false, title),
            &format!("Add a control for {title}"),
        )
        .clicked()
        {
            out.send(SlideCommand::AddControl(key));
            ui.close();
        }
    }
}

/// Shows a control as its text, such as `lod-bias=-2..2`, in which the user can change its values.
fn row(ui: &mut Ui, out: &mut Output, index: usize, control: &Control) {
    // Text that is being typed may not be a control yet, so egui keeps it meanwhile.
    let id = ui.id().with(("control", index));
    let typed: Option<String> = ui.data(|data| data.get_temp(id));
    let mut text = typed
        .filter(|_| ui.memory(|memory| memory.has_focus(id)))
        .unwrap_or_else(|| control.to_text());

    let number = index + 1;
    ui.horizontal(|ui| {
        let name = format!("Control {number}");
        let field = widgets::text_field(&mut text, &name, &name)
            .id(id)
            .desired_width(ui.available_width() - 96.0);
        if widgets::named(ui.add(field), &name).changed()
            && let Ok(control) = Control::parse(&text)
        {
            out.send(SlideCommand::SetControl(index, control));
        }
        for (icon, name, command) in [
            (
                icons::ARROW_UP,
                format!("Move control {number} up"),
                SlideCommand::MoveControlUp(index),
            ),
            (
                icons::TRASH,
                format!("Remove control {number}"),
                SlideCommand::RemoveControl(index),
            ),
        ] {
            let button = widgets::button(ui, Look::Flat, widgets::icon(icon));
            let is_enabled = command != SlideCommand::MoveControlUp(0);
            if widgets::named(ui.add_enabled(is_enabled, button), &name)
                .on_hover_text(&name)
                .clicked()
            {
                out.send(command);
            }
        }
    });
    if let Err(error) = Control::parse(&text) {
        ui.colored_label(theme::colors(ui).error, error.to_string());
    }
    ui.data_mut(|data| data.insert_temp(id, text));
}
