//! Every control has a name for screen readers, can be reached by keyboard, and lies in the window.

use super::driver::Driver;
use crate::app::commands::command::{Command, InterfaceCommand, LessonCommand, PointerCommand};
use crate::app::state::State;
use crate::app::state::dialog::{Dialog, QuitQuestion};
use crate::figure::mark::{Mark, MarkKind};
use crate::figure::schema::{Filter, Key, Relief};
use egui::accesskit::{Action, Role};
use egui_kittest::Node;
use egui_kittest::kittest::{NodeT, Queryable, by};
use glam::Vec2;
use std::collections::HashSet;

const ROLES_OF_CONTROLS: [Role; 8] = [
    Role::Button,
    Role::CheckBox,
    Role::ColorWell,
    Role::ComboBox,
    Role::MultilineTextInput,
    Role::Slider,
    Role::SpinButton,
    Role::TextInput,
];

fn controls(window: &Driver) -> Vec<Node<'_>> {
    let is_control =
        by().predicate(|node| ROLES_OF_CONTROLS.contains(&node.role()) && !node.is_disabled());
    window.harness.query_all(is_control).collect()
}

fn name(control: &Node) -> String {
    control.accesskit_node().label().unwrap_or_default()
}

/// Returns a window in which a step with two panes and a selected mark is being edited.
fn busy_editor(size: [u32; 2]) -> Driver {
    let mut state = State::at_preset("lod-bias");
    state.interface.window.pixels = size.into();
    state.apply(LessonCommand::AddStep);
    state.apply(PointerCommand::AddMark(Mark::new(
        MarkKind::Box,
        Vec2::ZERO,
        Vec2::ONE,
    )));
    Driver::new(state)
}

#[test]
fn every_control_has_a_name_in_words_and_takes_the_keyboard() {
    let dialog = |dialog| Command::from(InterfaceCommand::OpenDialog(dialog));
    let mut window = busy_editor([1400, 900]);
    let check = |window: &Driver| {
        for control in controls(window) {
            let name = name(&control);
            let has_icon = name.contains(|c| ('\u{e000}'..='\u{f8ff}').contains(&c));
            assert!(
                name.contains(char::is_alphanumeric) && !has_icon,
                "{control:?}"
            );
        }
    };
    // A search for one common letter lists settings of every kind.
    for command in [
        InterfaceCommand::SearchSettings("t".into()).into(),
        dialog(Dialog::Chooser(Key::Texture)),
        dialog(Dialog::About),
        dialog(Dialog::UnsavedLesson),
        dialog(Dialog::Quit(QuitQuestion::UnsavedWork("Why".into()))),
    ] {
        window.harness.state_mut().apply(command);
        window.settle();
        check(&window);
        let takes_focus = |control: &Node| {
            control
                .accesskit_node()
                .data()
                .supports_action(Action::Focus)
        };
        assert!(controls(&window).iter().all(takes_focus));
    }
    for keys in [
        "Esc Ctrl+E",
        "Esc Ctrl+Shift+E",
        "Esc J",
        "Esc Ctrl+K",
        "Esc H",
        "H C",
        "C W",
    ] {
        window.press(keys);
        check(&window);
    }
}

#[test]
fn tab_reaches_every_control_of_the_main_window_and_esc_gives_the_keys_back() {
    let mut window = busy_editor([1400, 900]);
    let mut unreached: HashSet<_> = controls(&window).iter().map(name).collect();
    window.press("F6");
    for _ in 0..2 * unreached.len() {
        for control in controls(&window)
            .iter()
            .filter(|control| control.is_focused())
        {
            unreached.remove(&name(control));
        }
        window.harness.key_press(egui::Key::Tab);
        window.harness.run_steps(1);
    }
    assert!(unreached.is_empty(), "{unreached:?}");

    let active = window.state().document.active_index();
    window.press("Esc Tab");
    assert_ne!(window.state().document.active_index(), active);
}

#[test]
fn a_menu_a_submenu_and_a_list_are_used_by_keyboard_alone() {
    let mut window = Driver::new(State::at_preset("plaza"));
    window.press("F6 Enter Down Enter");
    assert!(window.state().document.course().user_lesson().is_some());
    assert!(!window.has("New figure"));

    window.press("F6 Right Right Enter Enter Down Enter");
    assert_eq!(window.state().settings().relief, Relief::Normal);

    let list = "Filter of the active pane";
    window.control(list).focus();
    window.settle();
    window.press("Enter Down Enter");
    assert_eq!(window.state().settings().filter, Filter::Bilinear);
    assert!(window.control(list).is_focused());
}

#[test]
fn the_toolbars_buttons_never_overlap_or_leave_the_window() {
    for width in (640..1400).step_by(37) {
        let mut state = State::at_preset("plaza");
        state.interface.window.pixels = [width, 600].into();
        let window = Driver::new(state);
        let middle = window.control("Split screen").rect().center().y;
        let mut rects: Vec<_> = controls(&window).iter().map(Node::rect).collect();
        rects.retain(|rect| rect.y_range().contains(middle));
        rects.sort_by(|a, b| a.left().total_cmp(&b.left()));
        assert_eq!(rects.len(), 12);
        assert!(
            rects.array_windows().all(|[a, b]| a.right() <= b.left()),
            "{width}"
        );
        assert!(rects[11].right() <= width as f32);
    }
}

#[test]
fn any_size_of_window_shows_any_dialog_without_a_panic() {
    for size in [[1, 1], [2, 700], [700, 2], [640, 400], [300, 200]] {
        let mut window = busy_editor(size);
        for keys in ["Ctrl+E", "Esc J", "Esc Ctrl+K", "Esc H", "H C", "F5", "W"] {
            window.press(keys);
            assert!(!window.state().regions().picture.is_empty());
        }
    }
}
