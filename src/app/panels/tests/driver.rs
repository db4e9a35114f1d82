//! Runs the panels in egui's test harness, and passes keys to them as the window does.

use crate::app::commands::keys::KeyPress;
use crate::app::panels::{self, picture, theme};
use crate::app::state::State;
use crate::figure::Figure;
use egui::os::OperatingSystem;
use egui::{Event, Modifiers, PointerButton, Pos2, Rect};
use egui_kittest::kittest::{Queryable, by};
use egui_kittest::{Harness, Node};

pub struct Driver {
    pub harness: Harness<'static, State>,
}

impl Driver {
    pub fn new(state: State) -> Self {
        Self::on_system(state, OperatingSystem::Nix)
    }

    pub fn on_system(state: State, system: OperatingSystem) -> Self {
        let size = state.interface.window.points();
        let mut has_fonts = false;
        let run = move |ui: &mut egui::Ui, state: &mut State| {
            // Fonts take effect in the frame after the one that sets them.
            if !std::mem::replace(&mut has_fonts, true) {
                return theme::install(ui.ctx());
            }
            if state.presentation.has_presenter() {
                panels::run_presenter(ui, state);
            } else {
                panels::run_main(ui, state);
            }
            if !panels::is_mid_gesture(ui.ctx()) {
                state.document.finish_change();
            }
        };
        let builder = Harness::builder()
            .with_size(size.to_array())
            .with_os(system);
        // Short frames keep a press and its release close enough in time to be a click.
        let harness = builder
            .with_step_dt(0.02)
            .with_max_steps(20)
            .build_ui_state(run, state);
        let mut driver = Self { harness };
        driver.settle();
        driver
    }

    pub fn state(&self) -> &State {
        self.harness.state()
    }

    pub fn figure(&self) -> &Figure {
        self.state().document.figure()
    }

    /// Runs enough frames for the effects of any input to be on screen.
    pub fn settle(&mut self) {
        self.harness.run_steps(4);
    }

    /// Returns the control with this name. If there are several, it is the one that is on top.
    pub fn control<'a>(&'a self, name: &'a str) -> Node<'a> {
        let controls = self.harness.query_all(by().label(name));
        controls
            .last()
            .unwrap_or_else(|| panic!("nothing is called {name:?}: {:#?}", self.harness))
    }

    pub fn has(&self, name: &str) -> bool {
        self.harness.query_all(by().label(name)).next().is_some()
    }

    pub fn click(&mut self, name: &str) {
        self.control(name).click();
        self.settle();
    }

    pub fn click_each(&mut self, names: &[&str]) {
        for name in names {
            self.click(name);
        }
    }

    pub fn type_text(&mut self, text: &str) {
        self.harness.event(Event::Text(text.into()));
        self.settle();
    }

    /// Presses keys such as "Ctrl+K Down Enter". A key that is not a shortcut goes to egui.
    pub fn press(&mut self, keys: &str) {
        for key in keys.split(' ') {
            let focus = panels::keyboard_focus(&self.harness.ctx);
            match KeyPress::named(key).shortcut(self.state(), focus) {
                Some(entry) => self.harness.state_mut().apply(entry.command.clone()),
                None => self
                    .harness
                    .key_press(egui::Key::from_name(key).expect(key)),
            }
            self.settle();
        }
    }

    pub fn picture(&self) -> Rect {
        picture::to_points(self.state().regions().picture, 1.0)
    }

    /// Drags with the left button between two positions, in fractions of the picture's size.
    pub fn drag_on_picture(&mut self, from: [f32; 2], to: [f32; 2]) {
        self.drag(
            self.picture().lerp_inside(from),
            self.picture().lerp_inside(to),
        );
    }

    pub fn drag(&mut self, from: Pos2, to: Pos2) {
        let button = |pos, pressed| Event::PointerButton {
            pos,
            button: PointerButton::Primary,
            pressed,
            modifiers: Modifiers::NONE,
        };
        for event in [
            Event::PointerMoved(from),
            button(from, true),
            Event::PointerMoved(from.lerp(to, 0.5)),
            Event::PointerMoved(to),
            button(to, false),
        ] {
            self.harness.event(event);
        }
        self.settle();
    }
}
