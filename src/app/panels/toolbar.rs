//! The toolbar: the five techniques, the filter, the tools for comparing, and the buttons that
//! capture and present. In a narrow window its buttons lose their words and keep their icons.

use super::output::Output;
use super::side::setting_row;
use super::theme::{self, GAP, SMALL_GAP};
use super::widgets::{self, Look};
use crate::app::commands::command::{PictureCommand, PresentCommand};
use crate::app::state::State;
use crate::app::state::regions::TOOLBAR_HEIGHT;
use crate::app::state::requests::{self, BackgroundRequest};
use crate::app::state::tools::Tool;
use crate::figure::schema::{Choice, Key, Technique};
use egui::{Align, Frame, IntoAtoms, Layout, Panel, RichText, Ui};

const BUTTON_HEIGHT: f32 = 28.0;

// Below each of these widths, some buttons lose their words.
const WIDTH_FOR_TOOL_NAMES: f32 = 1230.0;
const WIDTH_FOR_ACTION_NAMES: f32 = 970.0;
const WIDTH_FOR_TECHNIQUE_NAMES: f32 = 850.0;

pub fn show(ui: &mut Ui, state: &State, out: &mut Output) {
    let panel = Panel::top("toolbar")
        .exact_size(TOOLBAR_HEIGHT)
        .frame(theme::panel(ui, [8, 0]))
        .resizable(false);
    panel.show(ui, |ui| {
        ui.spacing_mut().interact_size.y = BUTTON_HEIGHT;
        ui.spacing_mut().item_spacing.x = SMALL_GAP;
        ui.horizontal_centered(|ui| buttons(ui, state, out));
    });
}

fn buttons(ui: &mut Ui, state: &State, out: &mut Output) {
    let width = ui.available_width();
    let if_wider = |min_width: f32, label| if width >= min_width { label } else { "" };

    techniques(ui, state, out, width >= WIDTH_FOR_TECHNIQUE_NAMES);
    ui.add_space(SMALL_GAP);
    if width >= WIDTH_FOR_TOOL_NAMES {
        ui.weak("Filter");
    }
    setting_row::choice_list(
        ui,
        state,
        out,
        Key::Filter,
        "Filter of the active pane",
        112.0,
    );
    let split = if_wider(WIDTH_FOR_ACTION_NAMES, "Split");
    widgets::command_button(
        ui,
        state,
        out,
        Look::Flat,
        split,
        PictureCommand::ToggleSplit,
    );

    ui.add(egui::Separator::default().shrink(GAP));
    for (label, command) in [
        ("Loupe", PictureCommand::ToggleTool(Tool::Loupe)),
        ("Inspect", PictureCommand::ToggleTool(Tool::Inspector)),
        ("Scores", PictureCommand::ToggleScores),
    ] {
        let label = if_wider(WIDTH_FOR_TOOL_NAMES, label);
        widgets::command_button(ui, state, out, Look::Flat, label, command);
    }

    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        let present = if_wider(WIDTH_FOR_ACTION_NAMES, "Present");
        let command = PresentCommand::TogglePresenting;
        widgets::command_button(ui, state, out, Look::Primary, present, command);
        let capture = if_wider(WIDTH_FOR_ACTION_NAMES, "Capture");
        let command = BackgroundRequest::Capture(requests::Output::Png);
        widgets::command_button(ui, state, out, Look::Plain, capture, command);
    });
}

fn short_name(technique: Technique) -> &'static str {
    match technique {
        Technique::Color => "Colour",
        Technique::Normal => "Normal",
        Technique::ParallaxOcclusion => "Parallax",
        Technique::CubeEnvironment => "Environment",
        Technique::ProjectedLight => "Projected",
    }
}

/// Shows the five techniques as one row of buttons. Each begins with the digit that is its key.
fn techniques(ui: &mut Ui, state: &State, out: &mut Output, shows_names: bool) {
    let colors = theme::colors(ui);
    let well = Frame::new()
        .fill(colors.canvas)
        .corner_radius(theme::CORNER_RADIUS + 2)
        .inner_margin(2);
    let size = egui::vec2(ui.available_width(), BUTTON_HEIGHT + 4.0);
    ui.allocate_ui(size, |ui| {
        well.show(ui, |ui| {
            ui.spacing_mut().item_spacing.x = 1.0;
            for (key, &technique) in (1..).zip(Technique::ALL) {
                let digit = theme::bold(ui, key.to_string(), theme::BODY_TEXT).color(colors.accent);
                let content = if shows_names {
                    (digit, RichText::new(short_name(technique))).into_atoms()
                } else {
                    digit.into_atoms()
                };
                let button = widgets::button(ui, Look::Flat, content).gap(6.0);
                let command = PictureCommand::ShowTechnique(technique);
                widgets::custom_command_button(ui, state, out, button, command);
            }
        })
    });
}
