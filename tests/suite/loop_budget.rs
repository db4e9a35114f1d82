//! A loop in a user's shader is stopped before it can hang a GPU, and the message names it.

use crate::support::desktop::Desktop;
use crate::support::{lab, labs_with_debians_lavapipe};

/// A pattern whose `body` starts on line 3, and which is green if that leaves `count` equal to `expected`.
fn pattern(body: &str, expected: u32) -> String {
    format!(
        "vec4 pattern_custom(Place place) {{\nint count = 0;\n{body}\nreturn vec4(0, count == {expected}, 0, 1);\n}}"
    )
}

const FLAT: &str = "scene=flat pattern=mine.glsl --size 8x8";

fn stopped_at(line: u32) -> String {
    format!("mine.glsl:{line}: error: this loop was stopped")
}

#[test]
fn the_budget_is_16384_iterations_to_the_last_one() {
    for lab in labs_with_debians_lavapipe() {
        lab.write(
            "mine.glsl",
            pattern("for (int n = 0; n < 16384; n++) count++;", 16384),
        );
        assert_eq!(lab.render(FLAT)[(4, 4)].0, [0, 255, 0], "{}", lab.driver);
        lab.write(
            "mine.glsl",
            pattern("for (int n = 0; n < 16385; n++) count++;", 16385),
        );
        let said = lab.fail(1, &format!("render {FLAT} --validate -o out.png"));
        assert!(
            said.contains(&stopped_at(3)) && !said.contains("validation"),
            "{}: {said}",
            lab.driver
        );
    }
}

#[test]
fn a_guarded_loop_means_what_it_did() {
    let lab = lab();
    let body = "for (int a = 0, b = 9; a < b; a++, b--) { if (a == 1) continue; count += 1; }
        if (count == 0) for (;;) count += 5000; else count += 10;
        do count += 100; while (false);
        int turns = 0; while (bool more = turns < 2 || count == 0) { turns++; count += 1000; }";
    lab.write("mine.glsl", pattern(body, 2114));
    assert_eq!(lab.render(FLAT)[(4, 4)].0, [0, 255, 0]);
}

#[test]
fn each_call_has_a_budget_of_its_own() {
    let lab = lab();
    lab.write(
        "mine.glsl",
        pattern("while (count < 10000) count++;", 10000),
    );
    let three_calls = "scene=sphere shading=unlit projector=triplanar pattern=mine.glsl --size 9x9";
    assert_eq!(lab.render(three_calls)[(4, 4)].0, [0, 255, 0]);
}

#[test]
fn the_loop_is_named_wherever_the_shader_runs() {
    let lab = lab();
    lab.write(
        "mine.glsl",
        pattern(
            "for (int n = 0; n < 3; n++) count++;\ndo { count++; } while (count != 0);",
            0,
        ),
    );
    for arguments in [
        "render scene=flat bake=8 -o out.png",
        "render scene=cube renderer=traced samples=1 -o out.png",
        "probe scene=flat --pixel 4,4",
    ] {
        let said = lab.fail(
            1,
            &format!("{arguments} pattern=mine.glsl --size 8x8 --validate"),
        );
        assert!(
            said.contains(&stopped_at(4)) && !said.contains("validation"),
            "{arguments}: {said}"
        );
    }

    // The iterations of a bundled function count against the loop that calls it: here, 12 for each call.
    let relief = "void relief_custom(inout Footprint footprint, inout Surface surface) {
        for (int n = 0; n < 2000; n++) surface.relief_light *= self_shadow(footprint, surface, 0.5);\n}";
    lab.write("bumps.glsl", relief);
    lab.write("mine.glsl", pattern("while (count < 3) count++;", 3));
    let said = lab.fail(
        1,
        "render scene=wall pattern=mine.glsl relief=bumps.glsl --size 8x8 -o out.png",
    );
    assert!(
        said.contains("bumps.glsl:2: error: this loop was stopped"),
        "{said}"
    );
}

#[test]
fn a_device_that_cannot_report_still_stops_the_loop_and_says_so() {
    let mut lab = lab();
    lab.environment
        .push(("TEXELSCOPE_DISABLE", "fragment-stores".into()));
    lab.write("mine.glsl", pattern("while (count >= 0) count++;", 16384));
    assert!(lab.labels(&format!("{FLAT} --no-labels"))[0].contains("but cannot report it"));
    assert_eq!(lab.open_image("out.png")[(4, 4)].0, [0, 255, 0]);
}

#[test]
fn the_window_names_the_loop_and_draws_the_corrected_file() {
    let lab = lab();
    lab.write("mine.glsl", pattern("while (true) {}", 0));
    let mut desktop =
        Desktop::new(&lab).launch("scene=flat pattern=mine.glsl --size 500x400 --no-labels");
    desktop.wait_for_log(&stopped_at(3));
    lab.write("mine.glsl", pattern("while (count < 3) count++;", 3));
    desktop.wait_for_coverage([0, 255, 0], 0.9);
    desktop.quit();
}

/// Older compilers give such an array the stride of the probe's or a uniform block's, which is invalid.
#[test]
fn an_array_that_is_as_long_as_one_in_a_block_is_valid() {
    let lab = lab();
    let body = "vec4 rows[16];\nfor (int n = 0; n < 16; n++) rows[n] = vec4(n);\ncount = int(rows[int(place.point.x) + 7].x);";
    lab.write("mine.glsl", pattern(body, 7));
    assert_eq!(lab.render(FLAT)[(4, 4)].0, [0, 255, 0]);
}
