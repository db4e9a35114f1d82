//! What a real device or a real disk may do in the middle of a lecture.

use crate::support::desktop::{Desktop, eventually};
use crate::support::{Lab, driver_manifest, lab, lab_on, labs};
use std::process::Command;

fn with_faults(mut lab: Lab) -> Lab {
    lab.environment
        .push(("TEXELSCOPE_FAULTS", lab.path("fault").display().to_string()));
    lab.save_solid_image("red.png", [200, 0, 0]);
    lab
}

#[test]
fn the_window_recovers_from_each_fault_that_leaves_the_device_working() {
    for lab in labs().into_iter().map(with_faults) {
        let mut desktop = Desktop::new(&lab).launch("scene=flat texture=red.png --size 300x200");
        desktop.wait_for_picture([200, 0, 0]);
        for (fault, filter) in [
            ("out-of-date", "Anisotropic 16×"),
            ("surface-lost", "Quintic"),
            ("no-memory", "Bicubic Catmull-Rom"),
            ("full-screen-lost", "Rip-map"),
        ] {
            let before = desktop.screenshot();
            lab.write("fault", fault);
            desktop.press("f");
            eventually(fault, || {
                (std::fs::read(lab.path("fault")).unwrap().is_empty()
                    && desktop.screenshot() != before)
                    .then_some(())
            });
            assert_eq!(
                lab.labels(&desktop.capture()),
                [filter],
                "{} {fault}",
                lab.driver
            );
            desktop.wait_for_picture([200, 0, 0]);
        }
        // The thumbnails need memory on the window's own thread.
        lab.write("fault", "no-memory");
        desktop.press("j");
        eventually("the window's allocation fails", || {
            lab.read("fault").is_empty().then_some(())
        });
        desktop.press("Escape");
        desktop.wait_for_picture([200, 0, 0]);
        desktop.quit();
    }
}

const REOPENED: &str = "has been opened again";
const SET_ASIDE: &str = "so it is set aside";

#[test]
fn a_change_that_hangs_the_device_is_taken_back_and_the_window_goes_on() {
    for lab in labs().into_iter().map(with_faults) {
        let mut desktop =
            Desktop::new(&lab).launch("scene=flat texture=red.png filter=nearest --size 300x200");
        desktop.wait_for_picture([200, 0, 0]);
        lab.write("fault", "hang");
        desktop.press("f");
        desktop.wait_for_log(REOPENED);
        desktop.wait_for_log(SET_ASIDE);
        assert_eq!(
            lab.labels(&desktop.capture()),
            ["Nearest"],
            "{}",
            lab.driver
        );
        desktop.wait_for_picture([200, 0, 0]);

        // Asking again must not reach the device, which this fault would lose once more.
        lab.write("fault", "hang");
        desktop.press("f");
        eventually("it is refused again", || {
            (desktop.log().matches(SET_ASIDE).count() == 2).then_some(())
        });
        lab.write("fault", "");
        assert_eq!(desktop.log().matches(REOPENED).count(), 1);
        desktop.quit();
    }
}

#[test]
fn a_lecture_goes_on_in_both_windows_past_a_step_that_hangs_the_device() {
    let lab = with_faults(lab());
    lab.save_solid_image("green.png", [0, 200, 0]);
    lab.save_solid_image("blue.png", [0, 0, 200]);
    let step = |name| {
        format!(
            "[[step]]\nlabels = false\nsettings = {{ scene = 'flat', texture = '{name}.png' }}\n"
        )
    };
    lab.write("talk.toml", ["red", "green", "blue"].map(step).concat());
    // The fault is waiting for the first picture of all, so nothing can be drawn ahead of it.
    lab.write("fault", "hang");
    let mut desktop = Desktop::new(&lab).launch("talk.toml --present");
    desktop.wait_for_log(SET_ASIDE);
    desktop.press("Right");
    desktop.wait_for_picture([0, 200, 0]);

    desktop.press("w");
    eventually("the presenter's window opens", || {
        desktop.try_xdotool("search --onlyvisible --name ^Presenter")
    });
    desktop.press("Right");
    desktop.wait_for_picture([0, 0, 200]);
    // The presenter's clock makes its window draw every second.
    lab.write("fault", "device-lost");
    eventually("it recovers again", || {
        (desktop.log().matches(REOPENED).count() == 2).then_some(())
    });
    desktop.press("Left");
    desktop.wait_for_picture([0, 200, 0]);
    desktop.quit();
}

#[test]
fn of_lavapipe_and_swiftshader_the_one_that_will_not_open_is_passed_over_with_a_reason() {
    let mut lab = with_faults(lab());
    lab.environment.push((
        "VK_ICD_FILENAMES",
        ["lavapipe", "swiftshader"].map(driver_manifest).join(":"),
    ));
    let devices = lab.listed_names("devices");
    lab.write("fault", "will-not-open");
    let output =
        lab.run("render scene=flat texture=red.png --validate --no-labels --size 8x8 -o out.png");
    let said = String::from_utf8(output.stderr).unwrap();
    assert!(
        said.starts_with(&format!(
            "warning: cannot use {}: its driver did not open it",
            devices[0]
        )),
        "{said}"
    );
    assert!(
        output.status.success() && said.contains(&format!("using {} instead", devices[1])),
        "{said}"
    );
    assert_eq!(lab.open_image("out.png")[(4, 4)].0, [200, 0, 0]);

    lab.write("fault", "will-not-open");
    let mut desktop = Desktop::new(&lab).launch("scene=flat texture=red.png --size 600x400");
    desktop.wait_for_log(&format!("using {} instead", devices[1]));
    desktop.wait_for_picture([200, 0, 0]);
    desktop.quit();

    lab.write("fault", "will-not-open!");
    let said = lab.fail(1, "render scene=flat -o out.png");
    assert!(
        devices
            .iter()
            .all(|name| said.contains(&format!("cannot use {name}"))),
        "{said}"
    );
}

#[test]
fn amds_switchable_graphics_layer_is_never_loaded() {
    let mut lab = lab();
    // A stand-in for the layer, which ends the program where the real one may hang it.
    lab.write(
        "layer.c",
        "void _exit(int); __attribute__((constructor)) void load(void) { _exit(77); }",
    );
    lab.run_tool("cc", &["-shared", "-fPIC", "layer.c", "-o", "layer.so"]);
    lab.environment
        .push(("XDG_DATA_HOME", lab.path("data").display().to_string()));
    for (variable, status) in [
        ("DISABLE_LAYER_AMD_SWITCHABLE_GRAPHICS_1", 0),
        ("DISABLE_ANOTHER_LAYER", 77),
    ] {
        let manifest = serde_json::json!({"file_format_version": "1.0.0", "layer": {
            "name": "VK_LAYER_AMD_switchable_graphics", "type": "GLOBAL", "library_path": lab.path("layer.so"),
            "api_version": "1.3.0", "implementation_version": "1", "description": "",
            "disable_environment": {variable: "1"},
        }});
        lab.write(
            "data/vulkan/implicit_layer.d/amd.json",
            manifest.to_string(),
        );
        assert_eq!(lab.run("list devices").status.code(), Some(status));
    }
}

#[test]
fn what_cannot_be_survived_saves_the_figure_and_says_so() {
    for (fault, cause) in [
        ("device-lost!", "stopped working"),
        ("surface-lost!", "can no longer be drawn in"),
    ] {
        let lab = with_faults(lab());
        let mut desktop =
            Desktop::new(&lab).launch("scene=flat texture=red.png filter=nearest --size 300x200");
        desktop.wait_for_picture([200, 0, 0]);
        desktop.press("f");
        desktop.capture();
        lab.write("fault", fault);
        desktop.press("space");
        assert_eq!(desktop.wait_for_exit().code(), Some(1));
        let log = desktop.log();
        // Windows crashes after six resets in a minute.
        assert!(log.matches(REOPENED).count() <= 2, "{log}");
        assert!(
            log.contains(cause)
                && log.contains("texelscope captures/figure-001.toml")
                && !log.contains("validation"),
            "{log}"
        );
        lab.write("fault", "");
        assert_eq!(
            lab.labels("captures/figure-001.toml --size 8x8"),
            ["Bilinear"]
        );
    }
    let lab = with_faults(lab());
    lab.write("fault", "no-memory!");
    assert!(
        lab.fail(1, "render scene=flat -o out.png")
            .contains("has no room")
    );
}

#[test]
fn a_full_disk_or_a_kill_during_a_save_leaves_the_old_file_whole() {
    // The current lavapipe keeps its memory in a file, so a limit on the size of files would crash it.
    let lab = lab_on("debians-lavapipe");
    // Past this limit a write fails as on a full disk, or else a signal kills the writer.
    for (signal, status) in [("trap '' XFSZ;", Some(1)), ("", None)] {
        lab.write("out.png", "earlier");
        let script = format!(
            "{signal} ulimit -c 0; ulimit -f 100; exec \"$0\" render --set scene=flat --set texture=bricks --size 600x600 -o out.png"
        );
        let mut shell = Command::new("sh");
        shell
            .args(["-c", &script, env!("CARGO_BIN_EXE_texelscope")])
            .current_dir(lab.path(""))
            .envs(lab.environment.iter().cloned());
        assert_eq!(
            shell
                .env("MESA_SHADER_CACHE_DISABLE", "true")
                .output()
                .unwrap()
                .status
                .code(),
            status
        );
        assert_eq!(std::fs::read(lab.path("out.png")).unwrap(), b"earlier");
        let has_begun = lab
            .path("")
            .read_dir()
            .unwrap()
            .flatten()
            .any(|entry| entry.path().extension().is_some_and(|kind| kind == "part"));
        assert_eq!(has_begun, status.is_none());
    }
}

#[test]
fn a_damaged_pipeline_cache_is_replaced() {
    for mut lab in labs() {
        lab.environment
            .push(("XDG_CACHE_HOME", lab.path("cache").display().to_string()));
        let picture = lab.render("scene=flat --size 8x8");
        let cache = lab
            .path("cache/texelscope")
            .read_dir()
            .unwrap()
            .next()
            .unwrap()
            .unwrap()
            .path();
        let mut bytes = std::fs::read(&cache).unwrap();
        bytes[12] ^= 1;
        for damaged in [&bytes[..], &bytes[..5]] {
            std::fs::write(&cache, damaged).unwrap();
            assert!(
                lab.render("scene=flat --size 8x8") == picture
                    && std::fs::read(&cache).unwrap() != damaged
            );
        }
    }
}
