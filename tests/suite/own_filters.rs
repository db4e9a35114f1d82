//! Filters that are compiled at run time.

use crate::support::desktop::{Desktop, eventually};
use crate::support::truth::{fraction_differing, largest_difference};
use crate::support::{lab, labs};

fn returning(value: &str) -> String {
    format!(
        "// Mine\r\nvec4 filter_custom(sampler2D map, Footprint footprint) {{\r\n    return {value};\r\n}}"
    )
}

#[test]
fn a_filter_of_ones_own_is_drawn_scored_and_probed_like_any_other() {
    for lab in labs() {
        lab.write("starter.glsl", lab.succeed("generate filter"));
        lab.write(
            "two.glsl",
            returning("tap(map, footprint.uv, 1.0, 0.25) + tap(map, footprint.uv, 2.0, 0.75)"),
        );
        let figure = "scene=ground samples=16 --size 192x54 --layout columns --compare filter=bilinear,starter.glsl,two.glsl";
        let panes = lab.panes(&format!("{figure} --measure"));
        let [bilinear, starter, two] =
            [0, 1, 2].map(|pane| panes[pane]["psnr_db"].as_f64().unwrap());
        assert!(
            (bilinear - starter).abs() < 0.05
                && (two - starter).abs() > 0.1
                && panes[2]["label"] == "two.glsl",
            "{panes:?}"
        );
        let taps = &lab.json(&format!("probe --validate {figure} --pixel 160,40"))["taps"];
        assert!(
            taps[0]["weight"] == 0.25 && taps[1]["level"] == 2.0,
            "{}: {taps}",
            lab.driver
        );
    }
}

#[test]
fn a_mistake_is_reported_with_its_line_and_only_such_a_filter_needs_a_compiler() {
    let mut lab = lab();
    lab.write("mine.glsl", returning("colour"));
    assert!(
        lab.fail(1, "render mine.glsl -o out.png")
            .contains("mine.glsl:3: error: 'colour'")
    );
    lab.write("other.glsl", "float half_of(float x) { return x / 2.0; }");
    assert!(
        lab.fail(1, "render other.glsl -o out.png")
            .contains("must define vec4 filter_custom")
    );
    lab.environment
        .extend([("PATH", "nowhere".into()), ("VULKAN_SDK", "nowhere".into())]);
    assert!(
        lab.fail(1, "render mine.glsl -o out.png")
            .contains("install glslc")
    );
    lab.render("scene=flat filter=custom --size 8x8");
}

#[test]
fn saving_reloads_it_and_a_mistake_leaves_the_last_good_one_running() {
    let lab = lab();
    lab.write("mine.glsl", returning("vec4(1, 0, 0, 1)"));
    let mut desktop =
        Desktop::new(&lab).launch("scene=flat filter=mine.glsl --size 500x400 --no-labels");
    desktop.wait_for_picture([255, 0, 0]);
    lab.write("mine.glsl", returning("vec4(0, 1, 0, 1.0)"));
    desktop.wait_for_picture([0, 255, 0]);
    let good = lab.open_image(&desktop.capture());
    lab.write("mine.glsl", returning("oops"));
    desktop.wait_for_log("mine.glsl:3: error");
    let middle =
        |picture: &image::RgbImage| image::imageops::crop_imm(picture, 0, 180, 200, 40).to_image();
    eventually("the error shows", || {
        (fraction_differing(&middle(&desktop.screenshot()), &middle(&good), 8) > 0.5).then_some(())
    });
    assert_eq!(
        largest_difference(&lab.open_image(&desktop.capture()), &good),
        0
    );
    lab.write("mine.glsl", returning("vec4(0, 0, 1, 1)"));
    desktop.wait_for_coverage([0, 0, 255], 0.9);
    desktop.quit();
}

#[test]
fn the_compiler_that_an_archive_carries_gives_the_same_picture_and_the_same_lines() {
    let lab = lab();
    lab.write(
        "good.glsl",
        returning("tap(map, footprint.uv, 1.0, 1.0).gbra"),
    );
    lab.write("bad.glsl", returning("colour"));
    let figure = "--set scene=flat --size 32x32 --validate";
    let expected = lab.render(&format!("filter=good.glsl {figure}"));

    let lab = lab.without_tools();
    lab.write("libexec/texelscope/README", "");
    lab.write("bin/README", "");
    std::os::unix::fs::symlink(
        "/usr/bin/glslangValidator",
        lab.path("libexec/texelscope/glslang"),
    )
    .unwrap();
    // Copied by another process, since a file that this one has open for writing could not be run.
    lab.run_tool("cp", &[env!("CARGO_BIN_EXE_texelscope"), "bin/"]);
    let render = |file: &str| {
        let mut command = std::process::Command::new(lab.path("bin/texelscope"));
        command
            .current_dir(lab.path(""))
            .envs(lab.environment.iter().cloned())
            .env_remove("VULKAN_SDK");
        let output = command
            .args(
                format!("render --set filter={file} {figure} --no-labels -o carried.png")
                    .split(' '),
            )
            .output();
        String::from_utf8(output.unwrap().stderr).unwrap()
    };
    assert_eq!(render("good.glsl"), "");
    assert_eq!(
        largest_difference(&lab.open_image("carried.png"), &expected),
        0
    );
    assert!(render("bad.glsl").contains("bad.glsl:3: error: 'colour'"));
}
