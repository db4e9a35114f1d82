//! Seeded runs through what nobody would try on purpose. `TEXELSCOPE_TEST_LONG` makes each longer.

use crate::support::truth::Random;
use crate::support::{choices, is_long, lab, labs};
use serde_json::Value;
use std::collections::BTreeSet;

/// Figures among which every value of every technique meets every value of every other.
fn covering(settings: &[Vec<String>], random: &mut Random) -> Vec<String> {
    let pairs_of = |row: &[usize]| -> Vec<[usize; 4]> {
        (0..row.len()).flat_map(|a| (0..a).map(move |b| [a, row[a], b, row[b]])).collect()
    };
    let values = || {
        settings.iter().enumerate().flat_map(|(index, own)| (0..own.len()).map(move |value| (index, value)))
    };
    let mut unmet: BTreeSet<_> = values()
        .flat_map(|(a, x)| values().filter(move |(b, _)| *b < a).map(move |(b, y)| [a, x, b, y]))
        .collect();
    let mut rows = Vec::new();
    // The two settings with the most values need the most figures, so they lead.
    while let Some(&[a, x, b, y]) =
        unmet.iter().max_by_key(|[a, _, b, _]| (settings[*a].len() * settings[*b].len(), random.bits()))
    {
        let candidate = |_| {
            let mut row: Vec<_> = settings.iter().map(|own| random.below(own.len())).collect();
            (row[a], row[b]) = (x, y);
            // Each other setting in turn takes the value that meets the most pairs that are left.
            for c in (0..3 * row.len()).map(|turn| turn % settings.len()).filter(|c| ![a, b].contains(c)) {
                let gain = |z: &usize| {
                    let pair = |d| if c > d { [c, *z, d, row[d]] } else { [d, row[d], c, *z] };
                    (0..row.len()).filter(|d| unmet.contains(&pair(*d))).count()
                };
                let values = (0..settings[c].len()).chain([row[c]]);
                row[c] = values.max_by_key(gain).unwrap();
            }
            row
        };
        let row = (0..20)
            .map(candidate)
            .max_by_key(|row| pairs_of(row).iter().filter(|pair| unmet.contains(*pair)).count())
            .unwrap();
        pairs_of(&row).iter().for_each(|pair| _ = unmet.remove(pair));
        rows.push(row.iter().zip(settings).map(|(value, own)| own[*value].as_str()).collect());
    }
    rows
}

// Two tests, so that they run side by side.
#[test]
fn every_pair_of_techniques_draws_or_says_why_not_on_the_first_driver() {
    draws_its_share_of_the_pairs(|turn| turn == 0);
}

#[test]
fn every_pair_of_techniques_draws_or_says_why_not_on_the_other_drivers() {
    draws_its_share_of_the_pairs(|turn| turn > 0);
}

fn draws_its_share_of_the_pairs(is_due: fn(usize) -> bool) {
    const TECHNIQUES: &str = "projector interpolation address filter mips compression relief reflection light shadow alpha shading pattern";
    let listed = lab().json("list settings --json");
    let is_technique = |setting: &&Value| TECHNIQUES.split(' ').any(|name| setting["name"] == name);
    let rows = covering(
        &listed.as_array().unwrap().iter().filter(is_technique).map(choices).collect::<Vec<_>>(),
        &mut Random(8),
    );
    // The drivers take turns, so that every pair is drawn on one of them.
    let labs = labs();
    for (turn, lab) in labs.iter().enumerate().filter(|(turn, _)| is_due(*turn)) {
        let rows: Vec<_> = if is_long() {
            rows.iter().collect()
        } else {
            rows.iter().skip(turn).step_by(labs.len()).collect()
        };
        let stage = "scene = 'cube'\nfloor = true\ntexture = 'sprig'\nenvironment = 'overcast'\nreflectivity = 0.3\nsamples = 4\nlightmap-size = 8\nshadow-resolution = 64";
        let step = |row: &&String| {
            let cuts = if row.contains("displacement") { "subdivision = 16" } else { "" };
            format!("[step.settings]\n{stage}\n{cuts}\n{row}")
        };
        let steps: Vec<_> = rows.iter().map(step).collect();
        for (row, (picture, _)) in rows.iter().zip(lab.deck(&steps, "48x48")) {
            assert!(picture.pixels().any(|pixel| *pixel != picture[(0, 0)]), "{}: {row}", lab.driver);
        }
    }
}

#[test]
fn the_benchmark_reports_each_case_against_its_floor() {
    let cases = &lab().json("bench --json --validate --size 32x32 --only=filter=tri")["cases"];
    let [ms, floor, ratio, first] =
        ["ms", "floor_ms", "ratio", "first_use_ms"].map(|key| cases[0][key].as_f64().unwrap());
    assert!(cases[0]["name"] == "filter=trilinear" && (ms / floor - ratio).abs() < 1e-9 && first > 0.0);
}

#[test]
fn an_ordinary_frame_is_one_submission_and_a_costly_one_does_not_wait_for_each_tile() {
    let lab = lab();
    let counts = |arguments| {
        let panes = lab.panes(arguments);
        panes
            .iter()
            .map(|pane| ["submissions", "waits"].map(|key| pane[key].as_u64().unwrap()))
            .collect::<Vec<_>>()
    };
    assert_eq!(counts("--preset room --size 640x360"), [[1, 1]]);
    assert_eq!(counts("scene=ground --compare filter=trilinear,anisotropic --size 1080p"), [[1, 1]; 2]);
    let [submissions, waits] = counts("scene=ground filter=reference samples=4096 --size 400x300")[0];
    assert!(1 < submissions && waits < submissions, "{submissions} {waits}");
}
