//! Seeded runs through what nobody would try on purpose. `TEXELSCOPE_TEST_LONG` makes each longer.

use crate::support::desktop::Desktop;
use crate::support::truth::Random;
use crate::support::{lab, labs};
use serde_json::Value;
use std::collections::BTreeSet;

fn is_long() -> bool {
    std::env::var_os("TEXELSCOPE_TEST_LONG").is_some()
}

/// Each as a line of TOML.
fn choices(setting: &Value) -> Vec<String> {
    let listed = setting["values"].as_array().or(setting["range"].as_array());
    listed
        .into_iter()
        .flatten()
        .map(|value| format!("{} = {value}\n", setting["name"].as_str().unwrap()))
        .collect()
}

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
    println!("{} figures", rows.len());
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
fn random_actions_end_with_no_panic_no_message_and_nothing_allocated() {
    const KEYS: &str = "1 2 3 4 5 f shift+f a bracketright v shift+v r m z i s Tab g l Home space space ctrl+z ctrl+y \
        BackSpace Right Left c u h j Return F5 Escape Escape ctrl+s ctrl+l ctrl+c ctrl+Return ctrl+d ctrl+u ctrl+Left ctrl+Delete period x d e";
    const COSTLY: &str = "samples accumulate subdivision bake lightmap-size volume-steps taps age synthesis";
    let (lab, mut random) = (lab().with_dialog_for("chosen.toml"), Random(2000));
    let listed = lab.json("list settings --json");
    let is_cheap = |setting: &&Value| COSTLY.split(' ').all(|name| setting["name"] != name);
    let settings: Vec<_> = listed
        .as_array()
        .unwrap()
        .iter()
        .filter(is_cheap)
        .map(choices)
        .filter(|own| !own.is_empty())
        .collect();
    let keys: Vec<_> = KEYS.split_whitespace().collect();
    lab.write("chosen.toml", "format = 1");
    let mut desktop = Desktop::new(&lab).launch("scene=cube --size 200x120 --capture-size 96x54");
    // Each round does what the last did, so once the caches are warm any growth is a leak.
    const ROUNDS: usize = 5;
    let (count, mut memory) = (if is_long() { 400 } else { 50 }, Vec::new());
    for done in 1..=ROUNDS * count {
        if done % count == 1 {
            random = Random(2000);
            lab.write("chosen.toml", "[settings]\nscene = 'cube'");
            desktop.press("Escape Escape Escape ctrl+o");
        }
        let [x, y] = [random.below(700), random.below(260)];
        match random.below(20) {
            0 => drop(desktop.xdotool(&format!(
                "windowsize %w {} {}",
                [1, 2, 1 + x][y % 3],
                [1, 1 + y][x % 2]
            ))),
            1 => drop(desktop.xdotool(&format!(
                "windowsize %w 700 260 mousemove --window %w {x} {y} click {}",
                [1, 1, 4, 5][x % 4]
            ))),
            2 => drop(desktop.xdotool(&format!(
                "mousedown {0} mousemove --window %w {1} {y} sleep 0.05 mouseup {0}",
                1 + x % 3,
                x / 2
            ))),
            3 | 4 => {
                let lines: BTreeSet<_> = (0..8).map(|_| random.below(settings.len())).collect();
                let figure: String = lines
                    .into_iter()
                    .map(|own| settings[own][random.below(settings[own].len())].as_str())
                    .collect();
                lab.write("chosen.toml", &format!("[settings]\n{figure}")[usize::from(x < 70)..]);
                desktop.press("ctrl+o");
            }
            5 => desktop.press("p"),
            _ => desktop.press(keys[random.below(keys.len())]),
        }
        // Saving waits its turn, so this keeps the actions from running far ahead of the pictures.
        if done % 5 == 0 {
            let saved = desktop.log().matches("Saved captures/figure").count();
            desktop.press("ctrl+shift+s");
            crate::support::desktop::eventually("it catches up", || {
                (desktop.log().matches("Saved captures/figure").count() > saved).then_some(())
            });
            memory.push(desktop.resident_mib());
        }
    }
    desktop.quit();
    let peaks: Vec<_> =
        memory.chunks(memory.len() / ROUNDS).map(|round| *round.iter().max().unwrap()).collect();
    println!("MiB at most in each round: {peaks:?}");
    assert!(!desktop.log().contains("panicked") && peaks[4] < peaks[1].max(peaks[2]) * 5 / 4, "{peaks:?}");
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
