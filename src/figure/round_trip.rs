//! A property test: any figure that is written as TOML is read back as the same figure.
//!
//! Each `any_...` function is a proptest strategy, which is a recipe for random values of one type.
//! When the test fails, proptest reports the simplest figure that it can find to show the failure.

use super::mark::{Mark, MarkKind};
use super::schema::*;
use super::sweep::{self, Sweep};
use super::{Figure, MAX_ENLARGEMENT, MAX_PANES, Pane, PanePoint, bundled, paths, syntax};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};
use std::path::Path;

fn any_value(kind: Kind) -> BoxedStrategy<Value> {
    let coordinate = || {
        prop_oneof![
            -2.0..2.0_f32,
            -syntax::MAX_COORDINATE..syntax::MAX_COORDINATE
        ]
    };
    match kind {
        Kind::Choice { variants, .. } => {
            // `auto` is skipped, because it is read back as a setting that is not chosen.
            let first_index = usize::from(variants[0].name == "auto");
            (first_index..variants.len())
                .prop_map(Value::Choice)
                .boxed()
        }
        Kind::Integer(min, max) => (min..=max).prop_map(Value::Integer).boxed(),
        Kind::Number(min, max) => (min..=max).prop_map(Value::Number).boxed(),
        Kind::Pair => [coordinate(), coordinate()].prop_map(Value::Pair).boxed(),
        Kind::Vector => [coordinate(), coordinate(), coordinate()]
            .prop_map(Value::Vector)
            .boxed(),
        Kind::Color => any::<[u8; 3]>().prop_map(|rgb| Color(rgb).into()).boxed(),
        Kind::Text => any_text().prop_map(Value::Text).boxed(),
        Kind::Image(slot) => any_source(slot).prop_map(Value::Image).boxed(),
    }
}

fn any_source(slot: Slot) -> BoxedStrategy<Source> {
    let file = "[a-zé #'=]{0,6}[a-z]"
        .prop_map(|name| Source::File(paths::canonical(Path::new(&format!("x{name}.dat")))));
    let mut named_sources: Vec<_> = bundled::suggested_names(slot)
        .into_iter()
        .map(Source::Bundled)
        .collect();
    if slot.can_be_off() {
        named_sources.push(Source::None);
    }

    if named_sources.is_empty() {
        file.boxed()
    } else {
        prop_oneof![file, select(named_sources)].boxed()
    }
}

/// Generates short text that often has the characters that TOML treats specially. In the regular
/// expression, `\PC` is any printable character.
fn any_text() -> impl Strategy<Value = String> {
    "([a-z ]|[\"'\\\\\n\t#\\[\\]=]|\\PC){0,12}"
}

fn any_pane() -> impl Strategy<Value = Pane> {
    let setting =
        select(Key::ALL).prop_flat_map(|key| (Just(key), any_value(key.declaration().kind)));
    prop::collection::vec(setting, 0..12)
        .prop_map(|settings| Pane::default().with_defaults(&settings))
}

fn any_sweep() -> impl Strategy<Value = Sweep> {
    let mut keys = Key::ALL.to_vec();
    keys.retain(|key| sweep::can_be_swept(*key));
    select(keys).prop_flat_map(|key| {
        let Declaration { name, kind, .. } = *key.declaration();
        (select(&["", "1:"]), any_value(kind), any_value(kind)).prop_map(
            move |(pane_prefix, from, to)| {
                Sweep::parse(&format!(
                    "{pane_prefix}{name}={}..{}",
                    syntax::format_value(kind, &from),
                    syntax::format_value(kind, &to)
                ))
                .unwrap()
            },
        )
    })
}

fn any_mark() -> impl Strategy<Value = Mark> {
    let point = || [0.0..=1.0_f32, 0.0..=1.0_f32];
    (
        select(&MarkKind::ALL[..]),
        point(),
        point(),
        any_text(),
        any::<Option<[u8; 3]>>(),
    )
        .prop_map(|(kind, from, to, text, color)| Mark {
            text,
            color: color.map(Color),
            ..Mark::new(kind, from.into(), to.into())
        })
}

prop_compose! {
    fn any_figure()(
        ([title, caption, formula, notes], with_text) in (
            [any_text(), any_text(), any_text(), any_text()],
            any::<bool>(),
        ),
        marks in prop::collection::vec(any_mark(), 0..3),
        layout in select(Layout::ALL),
        panes in prop::collection::vec(any_pane(), 1..=MAX_PANES),
        divider_positions in prop::option::of(prop::collection::vec(0.0..=1.0_f32, MAX_PANES)),
        (size, enlarge) in (prop::option::of([1..8192_u32, 1..8192_u32]), 1..=MAX_ENLARGEMENT),
        sweeps in prop::collection::vec(any_sweep(), 0..3),
        (time, labels, measure) in (-1e6..1e6, any::<bool>(), any::<bool>()),
        loupe in prop::option::of(([0.0..1.0_f32, 0.0..1.0_f32], 2..=64_u32)),
        inspect in prop::option::of(([0.0..1.0_f32, 0.0..1.0_f32], 0..MAX_PANES)),
    ) -> Figure {
        let mut dividers = divider_positions.unwrap_or_default();
        dividers.truncate(panes.len() - 1);
        dividers.sort_by(f32::total_cmp);
        Figure {
            title, caption, formula, notes, with_text, marks,
            layout, dividers, size, enlarge, sweeps, time, labels, measure,
            loupe: loupe.map(|(position, _)| position.into()),
            loupe_zoom: loupe.map_or(Figure::default().loupe_zoom, |(_, zoom)| zoom),
            inspect: inspect.map(|(position, index)| PanePoint {
                pane: index % panes.len(),
                position: position.into(),
            }),
            panes,
            ..Figure::default()
        }
    }
}

proptest! {
    #![proptest_config(Config {
        cases: 512,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn a_figure_survives_writing_and_reading(figure in any_figure()) {
        let text = figure.to_toml(Path::new("."));
        let read = Figure::from_toml(&text, Path::new("."))
            .map_err(|error| TestCaseError::fail(format!("{error:#}\n{text}")))?;
        prop_assert!(read == figure, "{text}\nwas read as\n{}", read.to_toml(Path::new(".")));
    }
}
