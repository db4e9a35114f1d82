//! Keeps the window's preferences in a JSON file in the program's state folder.
//!
//! They are only a convenience, so a file that cannot be read or written is no error.

use crate::app::state::preferences::Preferences;
use crate::export::atomic;
use crate::figure::paths;
use anyhow::Result;

const FILE_NAME: &str = "window.json";

pub fn load() -> Preferences {
    let read = || -> Result<String> { Ok(std::fs::read_to_string(paths::state_path(FILE_NAME)?)?) };
    parse(&read().unwrap_or_default())
}

fn parse(json: &str) -> Preferences {
    let mut preferences: Preferences = serde_json::from_str(json).unwrap_or_default();
    if !preferences.export.are_valid() {
        preferences.export = Default::default();
    }
    preferences
}

pub fn save(preferences: &Preferences) {
    let _ = paths::state_path(FILE_NAME).and_then(|path| {
        atomic::replace(&path, |file| {
            Ok(serde_json::to_writer_pretty(file, preferences)?)
        })
    });
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::app::state::preferences::Theme;

    #[test]
    fn damaged_preferences_give_the_defaults_and_whole_ones_come_back() {
        let mut preferences = Preferences {
            theme: Theme::Light,
            ..Preferences::default()
        };
        preferences.export.view.size = Some([800, 600]);
        let json = serde_json::to_string(&preferences).unwrap();
        assert_eq!(parse(&json), preferences);

        assert_eq!(parse(&json[..40]), Preferences::default());
        for damaged in [json.replace("800", "0"), json.replace("Png", "Pdf")] {
            let parsed = parse(&damaged);
            assert_eq!(
                (parsed.theme, parsed.export),
                (Theme::Light, Default::default())
            );
        }
    }
}
