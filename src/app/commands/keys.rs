//! Finds the command that a key press stands for, and decides whether the key is a shortcut at all
//! or belongs to the control that has the keyboard.

use super::entry::{Entry, Reach};
use super::table;
use crate::app::state::State;
use winit::keyboard::{Key, KeyCode, ModifiersState, NamedKey, PhysicalKey};

/// The keys with which egui moves between its controls and operates them.
const NAVIGATION_KEYS: [NamedKey; 8] = [
    NamedKey::Tab,
    NamedKey::Enter,
    NamedKey::Space,
    NamedKey::Escape,
    NamedKey::ArrowLeft,
    NamedKey::ArrowRight,
    NamedKey::ArrowUp,
    NamedKey::ArrowDown,
];

/// What has the keyboard.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum KeyboardFocus {
    Picture,
    /// A button, a slider, or an open menu or list.
    Control,
    TextField,
}

pub struct KeyPress {
    /// What the key means in the user's keyboard layout.
    pub logical: Key,
    /// Where the key is on the keyboard.
    pub physical: PhysicalKey,
    pub modifiers: ModifiersState,
}

impl KeyPress {
    /// Returns the entry of the command that this key gives now, or `None` if the key is for egui.
    pub fn shortcut(&self, state: &State, focus: KeyboardFocus) -> Option<&'static Entry> {
        let dialog = state.interface.dialog.as_ref();
        let needed_reach = if dialog.is_some_and(|dialog| dialog.takes_keyboard()) {
            Reach::InDialogs
        } else if focus == KeyboardFocus::TextField {
            Reach::WhileTyping
        } else if focus == KeyboardFocus::Control && self.is_navigation() {
            return None;
        } else {
            Reach::Ordinary
        };
        self.entry(state)
            .filter(|entry| entry.reach >= needed_reach)
    }

    /// Returns whether the key should do nothing at all. Keys such as Enter and Down are often
    /// pressed without meaning their command, so they do not explain why it is disabled.
    pub fn is_ignored(&self, entry: &Entry, state: &State) -> bool {
        let is_plain_named_key =
            matches!(self.logical, Key::Named(_)) && !self.has_command_modifier();
        is_plain_named_key && !entry.is_enabled(state)
    }

    fn has_command_modifier(&self) -> bool {
        // Windows reports AltGr, which types characters, as Ctrl together with Alt.
        self.modifiers.control_key() && !self.modifiers.alt_key() || self.modifiers.super_key()
    }

    fn is_navigation(&self) -> bool {
        let is_navigation_key =
            matches!(&self.logical, Key::Named(key) if NAVIGATION_KEYS.contains(key));
        is_navigation_key && !self.has_command_modifier()
    }

    /// Returns the entry that has this key, whatever has the keyboard.
    ///
    /// The letter that the key types decides. A key that has no Latin letter on this layout counts
    /// as the key in the same place on a US keyboard, so the shortcuts work on Russian and French
    /// layouts too.
    pub fn entry(&self, state: &State) -> Option<&'static Entry> {
        let find = |name: &str| self.entry_for_key_name(state, name);
        let find_by_place = || match self.physical {
            PhysicalKey::Code(KeyCode::BracketLeft) => find("["),
            PhysicalKey::Code(KeyCode::BracketRight) => find("]"),
            PhysicalKey::Code(KeyCode::Period) => find("."),
            PhysicalKey::Code(code) => {
                let name = format!("{code:?}");
                find(name.trim_start_matches("Key").trim_start_matches("Digit"))
            }
            PhysicalKey::Unidentified(_) => None,
        };
        match &self.logical {
            Key::Named(NamedKey::Escape) => find("Esc"),
            Key::Named(named) => find(format!("{named:?}").trim_start_matches("Arrow")),
            Key::Character(text) if text.chars().all(|c| c.is_ascii_alphabetic()) => find(text),
            Key::Character(text) => find(text).or_else(find_by_place),
            Key::Dead(_) | Key::Unidentified(_) => find_by_place(),
        }
    }

    fn entry_for_key_name(&self, state: &State, name: &str) -> Option<&'static Entry> {
        // The desktop uses Alt with a letter or Tab. Brackets are allowed, because some layouts need
        // Alt to type them.
        if self.modifiers.alt_key() && !["[", "]"].contains(&name) {
            return None;
        }
        let control = if self.has_command_modifier() {
            "Ctrl+"
        } else {
            ""
        };
        let find = |shift: &str| {
            let shortcut = format!("{control}{shift}{name}");
            let has_shortcut = |entry: &&Entry| {
                let mut keys = entry.all_keys();
                keys.any(|key| key.eq_ignore_ascii_case(&shortcut))
            };
            let mut candidates = table::entries().iter().filter(has_shortcut);
            let enabled = candidates.clone().find(|entry| entry.is_enabled(state));
            enabled.or_else(|| candidates.next_back())
        };
        // Some layouts need Shift to type a digit, so Shift is ignored unless it has a meaning.
        let with_shift = self.modifiers.shift_key().then(|| find("Shift+"));
        with_shift.flatten().or_else(|| find(""))
    }
}

#[cfg(test)]
impl KeyPress {
    /// Returns the key press for text such as "Ctrl+Shift+N" or "Right".
    pub fn named(shortcut: &str) -> Self {
        let mut modifiers = ModifiersState::empty();
        let mut name = shortcut;
        for (prefix, modifier) in [
            ("Ctrl+", ModifiersState::CONTROL),
            ("Shift+", ModifiersState::SHIFT),
        ] {
            if let Some(rest) = name.strip_prefix(prefix) {
                modifiers |= modifier;
                name = rest;
            }
        }

        use NamedKey::*;
        let others = [
            Backspace, Delete, Home, PageUp, PageDown, F1, F5, F6, F11, F12,
        ];
        let named = NAVIGATION_KEYS.into_iter().chain(others).find(|key| {
            let spelling = format!("{key:?}")
                .replace("Arrow", "")
                .replace("Escape", "Esc");
            spelling == name
        });
        Self {
            logical: named.map_or_else(|| Key::Character(name.into()), Key::Named),
            physical: PhysicalKey::Unidentified(winit::keyboard::NativeKeyCode::Unidentified),
            modifiers,
        }
    }
}
