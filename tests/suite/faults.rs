//! What a real device or a real disk may do in the middle of a lecture.

use crate::support::desktop::{Desktop, eventually};
use crate::support::{Lab, lab, labs};
use std::process::Command;

fn with_faults(mut lab: Lab) -> Lab {
    lab.environment.push(("TEXELSCOPE_FAULTS", lab.path("fault").display().to_string()));
    lab.paint("red.png", [200, 0, 0]);
    lab
}

#[test]
fn the_window_recovers_from_a_stale_swapchain_a_lost_surface_and_a_failed_allocation() {
    for lab in labs().into_iter().map(with_faults) {
        let mut desktop = Desktop::new(&lab).launch("scene=flat texture=red.png --size 300x200");
        desktop.shows([250, 100], [200, 0, 0]);
        for (fault, filter) in [
            ("out-of-date", "Anisotropic 16×"),
            ("surface-lost", "Quintic"),
            ("no-memory", "Bicubic Catmull-Rom"),
        ] {
            let before = desktop.screenshot();
            lab.write("fault", fault);
            desktop.press("f");
            eventually(fault, || {
                (std::fs::read(lab.path("fault")).unwrap().is_empty() && desktop.screenshot() != before)
                    .then_some(())
            });
            assert_eq!(lab.labels(&desktop.capture()), [filter], "{} {fault}", lab.driver);
            desktop.shows([250, 100], [200, 0, 0]);
        }
        // The thumbnails need memory on the window's own thread.
        lab.write("fault", "no-memory");
        desktop.press("j");
        eventually("the window's allocation fails", || lab.read("fault").is_empty().then_some(()));
        desktop.press("Escape");
        desktop.shows([250, 100], [200, 0, 0]);
        desktop.quit();
    }
}

#[test]
fn what_cannot_be_survived_saves_the_figure_and_says_so() {
    for (fault, cause) in
        [("device-lost!", "stopped working"), ("surface-lost!", "can no longer be drawn in")]
    {
        let lab = with_faults(lab());
        let mut desktop =
            Desktop::new(&lab).launch("scene=flat texture=red.png filter=nearest --size 300x200");
        desktop.shows([250, 100], [200, 0, 0]);
        desktop.press("f");
        desktop.capture();
        lab.write("fault", fault);
        desktop.press("space");
        assert_eq!(desktop.ended().code(), Some(1));
        let log = desktop.log();
        assert!(
            log.contains(cause)
                && log.contains("texelscope captures/figure-001.toml")
                && !log.contains("validation"),
            "{log}"
        );
        lab.write("fault", "");
        assert_eq!(lab.labels("captures/figure-001.toml --size 8x8"), ["Bilinear"]);
    }
    let lab = with_faults(lab());
    lab.write("fault", "no-memory!");
    assert!(lab.fail(1, "render scene=flat -o out.png").contains("has no room"));
}

#[test]
fn a_full_disk_or_a_kill_during_a_save_leaves_the_old_file_whole() {
    let lab = lab();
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
        assert_eq!(shell.env("MESA_SHADER_CACHE_DISABLE", "true").output().unwrap().status.code(), status);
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
        lab.environment.push(("XDG_CACHE_HOME", lab.path("cache").display().to_string()));
        let picture = lab.render("scene=flat --size 8x8");
        let cache = lab.path("cache/texelscope").read_dir().unwrap().next().unwrap().unwrap().path();
        let mut bytes = std::fs::read(&cache).unwrap();
        bytes[12] ^= 1;
        for damaged in [&bytes[..], &bytes[..5]] {
            std::fs::write(&cache, damaged).unwrap();
            assert!(
                lab.render("scene=flat --size 8x8") == picture && std::fs::read(&cache).unwrap() != damaged
            );
        }
    }
}
