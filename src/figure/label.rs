//! The words on each pane: first what sets it apart from the others, then what else it uses.

use super::schema::{
    Choice, Filter, Group, Key, Kind, Light, Reflection, Relief, Scene, Settings, Shading, Technique, Value,
    View,
};
use super::{Figure, defaults, shorthand, syntax};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Label {
    pub title: String,
    pub detail: String,
    /// What was measured.
    pub facts: String,
    /// Fallbacks, and settings that could not take effect.
    pub notes: Vec<String>,
}

impl Label {
    pub fn note(&mut self, note: &str) {
        // A mesh may lack hundreds of textures.
        if !self.notes.iter().any(|known| known == note) && self.notes.len() < 8 {
            self.notes.push(note.into());
        }
    }

    /// The whole label on one line.
    pub fn text(&self) -> String {
        let parts = [&self.title, &self.detail].into_iter().chain(&self.notes);
        join(parts.filter(|part| !part.is_empty()).cloned().collect())
    }
}

fn join(phrases: Vec<String>) -> String {
    phrases.join(" · ")
}

/// The labels for panes that were drawn with these settings.
pub fn labels(figure: &Figure, used: &[Settings]) -> Vec<Label> {
    // A default that differs only because the scene or technique does is not worth a word.
    let compared = |key: &Key| {
        *key != Key::Label
            && figure.panes.iter().any(|pane| pane.has_chosen(*key))
            && figure
                .panes
                .iter()
                .any(|pane| pane.settings().get(*key) != figure.panes[0].settings().get(*key))
    };
    let mut compared: Vec<_> = Key::ALL.iter().copied().filter(compared).collect();
    // Nor is the framing, unless it is all that differs.
    let is_framing = |key: &Key| key.declaration().group == Group::Camera;
    if !compared.iter().all(is_framing) || figure.panes.iter().all(|pane| pane.has_chosen(Key::Label)) {
        compared.retain(|key| !is_framing(key));
    }
    used.iter().map(|settings| label(settings, &compared, used)).collect()
}

fn label(settings: &Settings, compared: &[Key], all: &[Settings]) -> Label {
    let mut notes = Vec::new();
    let mut apart = Vec::new();
    let usual = defaults::given(settings);
    for &key in compared {
        match settings.why_no_effect(key) {
            Some(_) if all.iter().any(|other| other.has_effect(key)) && !is_technique(key) => continue,
            Some(reason) if !is_technique(key) => {
                notes.push(format!("{} has no effect: {reason}", key.declaration().title))
            }
            _ => {}
        }
        // Where several things differ, each pane names those that it changes.
        let is_usual = settings.get(key) == usual.get(key) && !matches!(key, Key::Filter | Key::Scene);
        if !is_usual || compared.iter().all(|other| is_alike(key, *other)) {
            apart.push(phrase(key, settings));
        }
    }
    for &key in shorthand::TECHNIQUE.keys {
        if let Some(reason) = settings.why_no_effect(key)
            && settings.get(key) != Settings::default().get(key)
        {
            notes.push(format!("{} has no effect: {reason}", value_label(key, settings)));
        }
    }

    let mut rest = match settings.view {
        _ if settings.scene == Scene::Sky => vec!["Environment map".to_owned()],
        View::Final => vec![technique(settings)],
        view if Technique::of(settings) == Some(Technique::Color) || view.is_diagram() => {
            vec![view.variant().label.to_owned()]
        }
        view => vec![view.variant().label.to_owned(), technique(settings)],
    };
    // Beside other panes, or with no light, plain colour mapping goes without saying.
    let is_plain = |settings: &Settings| Technique::of(settings) == Some(Technique::Color);
    if (all.len() > 1 || settings.shading == Shading::Unlit)
        && all.iter().all(is_plain)
        && settings.scene != Scene::Sky
        && settings.view == View::Final
    {
        rest.pop();
    }
    if settings.has_effect(Key::Filter) {
        rest.push(phrase(Key::Filter, settings));
    }
    if settings.lod_bias != 0.0 && settings.has_effect(Key::LodBias) {
        rest.push(phrase(Key::LodBias, settings));
    }
    if settings.mips != usual.mips && settings.has_effect(Key::Mips) {
        rest.push(phrase(Key::Mips, settings));
    }
    let mut phrases: Vec<String> = Vec::new();
    let mut add = |more: Vec<String>| {
        for phrase in more {
            if !phrases.contains(&phrase) {
                phrases.push(phrase);
            }
        }
        phrases.len()
    };
    let title_length = add(apart).max(1);
    add(rest);

    let own_title = settings.label.trim();
    let detail = phrases.split_off(if own_title.is_empty() { title_length.min(phrases.len()) } else { 0 });
    Label {
        title: if own_title.is_empty() { join(phrases) } else { own_title.to_owned() },
        detail: join(detail),
        facts: String::new(),
        notes,
    }
}

/// Whether two keys are spoken of as one thing.
fn is_alike(a: Key, b: Key) -> bool {
    a == b || shorthand::ALL.iter().any(|short| short.keys.contains(&a) && short.keys.contains(&b))
}

fn is_technique(key: Key) -> bool {
    shorthand::TECHNIQUE.keys.contains(&key)
}

fn technique(settings: &Settings) -> String {
    if let Some(technique) = Technique::of(settings) {
        return technique.variant().label.to_owned();
    }
    let parts = [
        (settings.relief != Relief::None, Key::Relief),
        (settings.reflection != Reflection::None, Key::Reflection),
        (settings.light != Light::Point, Key::Light),
    ];
    let on = parts.into_iter().filter(|(on, _)| *on);
    on.map(|(_, key)| value_label(key, settings)).collect::<Vec<_>>().join(" + ")
}

fn phrase(key: Key, settings: &Settings) -> String {
    match key {
        _ if is_technique(key) => technique(settings),
        Key::Filter | Key::Anisotropy if settings.filter == Filter::Anisotropic => {
            format!("Anisotropic {}×", settings.anisotropy)
        }
        Key::Filter | Key::Taps if settings.has_effect(Key::Taps) => {
            format!("{}, {}", value_label(Key::Filter, settings), counted(settings.taps, "tap"))
        }
        Key::Filter | Key::Samples if settings.filter == Filter::Reference => {
            format!("Reference, {}", counted(settings.samples, "sample"))
        }
        Key::Filter | Key::Accumulate if settings.filter == Filter::Stochastic => {
            format!("Stochastic, {}", counted(settings.accumulate, "frame"))
        }
        Key::Filter | Key::Cubic if settings.filter == Filter::Bicubic => {
            format!("Bicubic {}", value_label(Key::Cubic, settings))
        }
        Key::Filter | Key::Scene | Key::View | Key::Shading => value_label(key, settings),
        Key::AddressU | Key::AddressV if settings.address_u == settings.address_v => {
            value_label(key, settings)
        }
        Key::UvRotation => format!("uv rotation {}°", value_label(key, settings)),
        Key::LodBias if settings.lod_bias > 0.0 => format!("LOD bias +{}", value_label(key, settings)),
        _ => match settings.get(key) {
            Value::Integer(_) | Value::Number(_) | Value::Pair(_) => {
                format!("{} {}", key.declaration().title, value_label(key, settings))
            }
            _ => format!("{}: {}", key.declaration().title, value_label(key, settings)),
        },
    }
}

fn counted(count: i32, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn value_label(key: Key, settings: &Settings) -> String {
    let kind = key.declaration().kind;
    let short = |n: f32| if n.abs() < 0.1 { n } else { (n * 1000.0).round() / 1000.0 };
    let numbers = |value: Value| syntax::spell(kind, &value).replace('-', "−").replace(',', ", ");
    match (settings.get(key), kind) {
        (Value::Choice(index), Kind::Choice { variants, .. }) => variants[index].label.to_owned(),
        (Value::Number(n), _) => numbers(short(n).into()),
        (Value::Pair(pair), _) => numbers(pair.map(short).into()),
        (Value::Vector(vector), _) => numbers(vector.map(short).into()),
        (value, _) => syntax::spell(kind, &value),
    }
}
