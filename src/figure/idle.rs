//! Warning of chosen settings that have no effect.

use super::schema::{Key, Relief, Scene, Shading};
use super::{Figure, syntax};

impl Figure {
    /// A warning for each chosen value that has no effect in any pane that has it.
    pub fn idle_settings(&self) -> Vec<String> {
        // What a mesh brings with it is known only once it is loaded.
        let brought = [(Key::Relief, Relief::Normal.into()), (Key::Shading, Shading::Pbr.into())];
        let assumed = |pane: &super::Pane| {
            if pane.settings().scene == Scene::Mesh { pane.suggesting(&brought) } else { pane.clone() }
                .settings()
        };
        // Halfway through a sweep, no swept value is a default that would switch something off.
        let halfway = Self { time: f64::from(self.panes[0].settings().period) / 4.0, ..self.clone() }.swept();
        let panes: Vec<_> = halfway.panes.iter().map(|pane| (pane, assumed(pane))).collect();
        let mut warnings = Vec::new();
        for (pane, settings) in &panes {
            let defaults = super::defaults::given(settings);
            for (&key, value) in &pane.chosen {
                let used = panes.iter().any(|(_, other)| other.get(key) == *value && other.has_effect(key))
                    || key == Key::Samples && self.measure
                    || key == Key::Period && !self.sweeps.is_empty();
                // Asking for what would happen anyway, as a shorthand does, is no mistake.
                if let Some(reason) =
                    settings.why_no_effect(key).filter(|_| !used && defaults.get(key) != *value)
                {
                    let declaration = key.declaration();
                    let warning = format!(
                        "{}={} has no effect: {reason}",
                        declaration.name,
                        syntax::spell(declaration.kind, value)
                    );
                    if !warnings.contains(&warning) {
                        warnings.push(warning);
                    }
                }
            }
        }
        warnings
    }
}
