//! The words on each pane: first what sets it apart from the others, then what else it uses.

use super::schema::*;
use super::{Figure, defaults, shorthand, syntax};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Label {
    pub title: String,
    pub detail: String,
    /// Sizes and counts.
    pub facts: String,
    /// What was measured, which differs from run to run.
    pub score: String,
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

    /// All but the score, on one line.
    pub fn text(&self) -> String {
        let parts = [&self.title, &self.detail, &self.facts].into_iter().chain(&self.notes);
        join(parts.cloned().collect())
    }
}

/// Those that are not empty, on one line.
pub fn join(mut phrases: Vec<String>) -> String {
    phrases.retain(|phrase| !phrase.is_empty());
    phrases.join(" · ")
}

/// The settings that name a technique. A label mentions each that is not as the scene has it.
pub const FEATURED: &[Key] = {
    use Key::*;
    &[
        Pattern,
        Synthesis,
        Projector,
        Seam,
        Interpolation,
        HexTiling,
        Storage,
        Compression,
        Toksvig,
        Alpha,
        AlphaMips,
        Shadow,
        Mips,
        LodBias,
    ]
};

/// The labels for panes that were drawn with these settings.
pub fn labels(figure: &Figure, used: &[Settings]) -> Vec<Label> {
    let asked: Vec<_> = figure.panes.iter().map(|pane| pane.settings()).collect();
    // A default that differs only because the scene or technique does is not worth a word.
    let differs = |key: &Key| {
        figure.panes.iter().any(|pane| pane.has_chosen(*key))
            && asked.iter().any(|own| own.get(*key) != asked[0].get(*key))
    };
    let mut compared: Vec<_> =
        Key::ALL.iter().copied().filter(differs).filter(|key| *key != Key::Label).collect();
    // Nor is the staging, unless it is all that differs.
    let is_staging = |key: &Key| {
        key.declaration().group == Group::Camera
            || matches!(key, Key::Guides | Key::Wireframe | Key::Backdrop | Key::LightTarget)
    };
    if !compared.iter().all(is_staging) || figure.panes.iter().all(|pane| pane.has_chosen(Key::Label)) {
        compared.retain(|key| !is_staging(key));
    }
    let swept: Vec<_> = figure.sweeps.iter().map(|sweep| sweep.key).filter(|key| !is_staging(key)).collect();
    compared.retain(|key| !swept.contains(key));
    let with_sweeps = |settings| {
        let mut label = label(settings, &compared, used);
        let values =
            swept.iter().map(|key| phrase(*key, settings)).filter(|phrase| !label.text().contains(phrase));
        label.detail = join(values.chain([label.detail.clone()]).collect());
        label
    };
    let mut labels: Vec<_> = used.iter().map(with_sweeps).collect();
    if used.len() > 1 && used.iter().all(|settings| is_headed(settings, used)) && swept.is_empty() {
        drop_shared_details(&mut labels);
    }
    labels
}

/// Whether the pane has a heading of its own, which no other has.
fn is_headed(settings: &Settings, all: &[Settings]) -> bool {
    !settings.label.trim().is_empty() && all.iter().filter(|other| other.label == settings.label).count() == 1
}

/// Under headings, what every pane says tells none apart.
fn drop_shared_details(labels: &mut [Label]) {
    let details: Vec<Vec<String>> =
        labels.iter().map(|label| label.detail.split(" · ").map(Into::into).collect()).collect();
    for (label, own) in labels.iter_mut().zip(&details) {
        label.detail = join(
            own.iter()
                .filter(|phrase| !details.iter().all(|other| other.contains(phrase)))
                .cloned()
                .collect(),
        );
    }
}

fn label(settings: &Settings, compared: &[Key], all: &[Settings]) -> Label {
    let usual = defaults::given(settings);
    let is_usual = |key: Key| settings.get(key) == usual.get(key);
    let mut label = Label::default();
    for &key in compared.iter().chain(FEATURED).chain(shorthand::TECHNIQUE.keys).chain(&[Key::View]) {
        let serves_another =
            all.iter().any(|other| other.has_effect(key) && other.get(key) == settings.get(key));
        if let Some(reason) = settings.why_no_effect(key).filter(|_| !is_usual(key) && !serves_another) {
            label.note(&format!(
                "{} has no effect: {reason}",
                if is_technique(key) { value_label(key, settings) } else { phrase(key, settings) }
            ));
        }
    }

    // Where several things differ, each pane names those that it changes.
    let is_sole = |key: Key| compared.iter().all(|other| is_alike(key, *other));
    let is_telling = |key: &Key| {
        is_sole(*key)
            || settings.has_effect(*key) && (!is_usual(*key) || matches!(key, Key::Filter | Key::Scene))
    };
    // A heading of its own has said what sets the pane apart; only techniques are named again.
    let own_title = settings.label.trim();
    let is_headed = is_headed(settings, all);
    let is_said = |key: &Key| {
        is_headed
            && (is_usual(*key)
                || settings.view.is_diagram()
                || *key == Key::Scene
                || key.declaration().binding != Binding::Constant)
    };
    let mut apart: Vec<_> = compared.iter().copied().filter(|key| is_telling(key) && !is_said(key)).collect();
    apart.sort_by_key(|key| {
        (*key != Key::View || settings.view.is_heat_map(), key.declaration().binding != Binding::Constant)
    });
    let mut phrases: Vec<String> = Vec::new();
    let mut add = |more: Vec<String>| {
        for phrase in more {
            if !phrases.contains(&phrase) {
                phrases.push(phrase);
            }
        }
        phrases.len()
    };
    let title_length = add(apart.into_iter().map(|key| phrase(key, settings)).collect()).clamp(1, 2);

    if settings.view != View::Final
        && settings.has_effect(Key::View)
        && !(is_headed && settings.view.is_diagram())
    {
        add(vec![phrase(Key::View, settings)]);
    }
    if settings.scene == Scene::Sky {
        add(vec!["Environment map".into()]);
    } else if !settings.view.is_diagram() {
        let is_plain = Technique::of(settings) == Some(Technique::Color);
        add((!(is_plain || settings.view.is_shaded() && all.len() > 1))
            .then(|| technique(settings))
            .into_iter()
            .collect());
        let count = add(FEATURED
            .iter()
            .filter(|key| !is_usual(**key) && settings.has_effect(**key))
            .map(|key| phrase(*key, settings))
            .collect());
        add((count == 0 && !is_headed && settings.shading != Shading::Unlit)
            .then(|| technique(settings))
            .into_iter()
            .collect());
        // Beside other panes, the usual filter goes without saying.
        let names_filter = settings.has_effect(Key::Filter)
            && (all.len() == 1 || count == 0 && !is_headed || !is_usual(Key::Filter));
        add(names_filter.then(|| phrase(Key::Filter, settings)).into_iter().collect());
    }

    phrases.retain(|phrase| phrase != own_title);
    label.detail =
        join(phrases.split_off(if own_title.is_empty() { title_length.min(phrases.len()) } else { 0 }));
    label.title = if own_title.is_empty() { join(phrases) } else { own_title.to_owned() };
    label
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
    parts
        .into_iter()
        .filter(|(on, _)| *on)
        .map(|(_, key)| value_label(key, settings))
        .collect::<Vec<_>>()
        .join(" + ")
}

fn phrase(key: Key, settings: &Settings) -> String {
    let (title, value) = (key.declaration().title, value_label(key, settings));
    match key {
        _ if is_technique(key) => technique(settings),
        Key::Filter | Key::Anisotropy if settings.filter == Filter::Anisotropic => {
            format!("Anisotropic {}×", settings.anisotropy)
        }
        Key::Filter | Key::Taps if settings.filter.has_budget() && settings.filter != Filter::Custom => {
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
        Key::Filter | Key::FilterFile if settings.filter == Filter::Custom => match settings.filter_file {
            Source::File(_) => value_label(Key::FilterFile, settings),
            _ => "The starter filter".into(),
        },
        Key::AddressU | Key::AddressV if settings.address_u == settings.address_v => value,
        Key::UvRotation => format!("uv rotation {value}°"),
        Key::LodBias if settings.lod_bias > 0.0 => format!("LOD bias +{value}"),
        Key::Bake if settings.bake == 0 => "Procedural".into(),
        Key::Bake => format!("Baked, {value}×{value}"),
        _ => match (settings.get(key), key.declaration().kind) {
            (Value::Choice(0), kind) if kind == Switch::KIND => format!("{title} off"),
            (_, kind) if kind == Switch::KIND => title.into(),
            (Value::Choice(_), _)
                if FEATURED.contains(&key) && key != Key::Mips
                    || matches!(key, Key::Filter | Key::Scene | Key::View | Key::Shading) =>
            {
                value
            }
            (Value::Integer(_) | Value::Number(_) | Value::Pair(_), _) => format!("{title} {value}"),
            _ => format!("{title}: {value}"),
        },
    }
}

pub fn counted(count: impl Into<i64>, noun: &str) -> String {
    let count = count.into();
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

pub fn memory(bytes: usize) -> String {
    match bytes {
        ..1024 => format!("{bytes} bytes"),
        1024..1_048_576 => format!("{:.0} KiB", bytes as f64 / 1024.0),
        _ => format!("{:.2} MiB", bytes as f64 / 1_048_576.0),
    }
}

fn value_label(key: Key, settings: &Settings) -> String {
    let kind = key.declaration().kind;
    let short = |n: f32| if n.abs() < 0.01 { n } else { (n * 1000.0).round() / 1000.0 };
    let numbers = |value: Value| syntax::spell(kind, &value).replace('-', "−").replace(',', ", ");
    match (settings.get(key), kind) {
        (Value::Choice(index), Kind::Choice { variants, .. }) => variants[index].label.to_owned(),
        (Value::Number(n), _) => numbers(short(n).into()),
        (Value::Pair(pair), _) => numbers(pair.map(short).into()),
        (Value::Vector(vector), _) => numbers(vector.map(short).into()),
        (value, _) => syntax::spell(kind, &value),
    }
}
