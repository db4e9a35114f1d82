//! Warning of chosen settings that have no effect.

use super::fit::Fit;
use super::schema::{Key, Relief, Scene, Settings, Shading};
use super::{Figure, Pane, defaults, syntax};

impl Figure {
    /// A warning for each chosen value that has no effect in any pane that has it.
    pub fn idle_settings(&self) -> Vec<String> {
        // Halfway through a sweep, no swept value is a default that would switch something off.
        let halfway = Self { time: f64::from(self.panes[0].settings().period) / 4.0, ..self.clone() }.swept();
        let panes: Vec<_> = halfway.panes.iter().map(|pane| (pane, pane.before_loading())).collect();
        let mut warnings = Vec::new();
        for (pane, settings) in &panes {
            for (&key, value) in &pane.chosen {
                let used = panes.iter().any(|(_, other)| other.get(key) == *value && other.has_effect(key))
                    || key == Key::Samples && self.measure
                    || key == Key::Period && !self.sweeps.is_empty();
                warnings.extend(warning(settings, key).filter(|new| !used && !warnings.contains(new)));
            }
        }
        warnings
    }

    /// Those, and one for a formula whose `\frac` or `\times` TOML has read as an escape.
    pub fn warnings(&self) -> Vec<String> {
        let is_mangled = self.formula.chars().any(|c| c.is_control() && c != '\n');
        let advice = "the formula has lost a \\ and its letter; it is plain text, not TeX, so type signs such as × and ρ";
        self.idle_settings().into_iter().chain(is_mangled.then(|| advice.into())).collect()
    }
}

impl Pane {
    /// What a mesh brings with it is known only once it is loaded, so this assumes the most.
    fn before_loading(&self) -> Settings {
        let brought = [(Key::Relief, Relief::Normal.into()), (Key::Shading, Shading::Pbr.into())];
        if self.settings().scene == Scene::Mesh { self.suggesting(&brought) } else { self.clone() }.settings()
    }

    /// The warnings that had to wait for the mesh.
    pub fn idle_on(&self, fit: &Fit) -> Vec<String> {
        let (assumed, fitted) = (self.before_loading(), self.fitted(fit).settings());
        let keys = self.chosen.keys().filter(|key| assumed.has_effect(**key));
        keys.filter_map(|key| warning(&fitted, *key)).collect()
    }
}

fn warning(settings: &Settings, key: Key) -> Option<String> {
    let (declaration, value) = (key.declaration(), settings.get(key));
    // Asking for what would happen anyway, as a shorthand does, is no mistake.
    let reason = settings.why_no_effect(key).filter(|_| defaults::given(settings).get(key) != value)?;
    Some(format!("{}={} has no effect: {reason}", declaration.name, syntax::spell(declaration.kind, &value)))
}
