//! Other keyboards, and Wayland.

use crate::support::desktop::{Desktop, Process, eventually};
use crate::support::{Lab, lab};
use std::process::{Command, Stdio};

/// X11's codes for the keys that a US keyboard calls 2, Q, P, F and the left Ctrl.
const KEYS: [u32; 5] = [11, 24, 33, 41, 37];

#[test]
fn hotkeys_work_on_russian_and_french_keyboards() {
    let [two, q, p, f, ctrl] = KEYS;
    for (layout, quit) in [("ru", q), ("fr", 38)] {
        let lab = lab();
        let desktop = Desktop::new(&lab);
        // The server takes up xdotool's own keyboard, with its layout, at the first key.
        desktop.xdotool(&format!("key {ctrl}"));
        assert!(desktop.tool("setxkbmap").arg(layout).status().unwrap().success());
        let mut desktop = desktop.launch("scene=wall --size 200x100");
        desktop.press(&format!("{two} {f} {p}"));
        desktop.says("Saved");
        assert_eq!(
            lab.labels("captures/texelscope-001.png"),
            ["Normal mapping · Anisotropic 16×"],
            "{layout}"
        );
        desktop.xdotool(&format!("keydown {ctrl} key {quit} keyup {ctrl}"));
        assert!(desktop.ended().success());
    }
}

/// A compositor, and the program on it.
fn on_weston(lab: &Lab, mut weston: Command, arguments: &str) -> [Process; 2] {
    // Its fade-in crashes this weston at scale 2.
    lab.write("weston.ini", "[shell]\nstartup-animation=none\n");
    weston.arg(format!("--config={}", lab.path("weston.ini").display()));
    weston
        .args(["--use-pixman", "--debug", "--socket=test", "--idle-time=0"])
        .env("XDG_RUNTIME_DIR", lab.path(""))
        .stderr(Stdio::null());
    let weston = Process(weston.spawn().expect("weston is missing; scripts/test installs it"));
    eventually("weston starts", || lab.path("test").exists().then_some(()));
    let mut program = lab.command(&format!("--validate {arguments}"));
    program
        .env("XDG_RUNTIME_DIR", lab.path(""))
        .env("WAYLAND_DISPLAY", "test")
        .stderr(std::fs::File::create(lab.path("window.log")).unwrap());
    [Process(program.spawn().unwrap()), weston]
}

/// Whether it came to that: Weston 10's desktop shell now and then crashes in pixman first.
fn is_shown_at_scale(scale: usize) -> bool {
    let lab = lab();
    lab.paint("green.png", [0, 201, 0]);
    let mut weston = Command::new("weston");
    weston.args(["--backend=headless-backend.so", &format!("--scale={scale}")]);
    let [_program, mut weston] =
        on_weston(&lab, weston, "scene=flat texture=green.png --no-labels --size 300x200");
    let green_pixels = || {
        let folder = tempfile::tempdir().unwrap();
        // It never ends if weston does.
        let mut shooter = Command::new("timeout");
        shooter
            .args(["10", "weston-screenshooter"])
            .env("XDG_RUNTIME_DIR", lab.path(""))
            .env("WAYLAND_DISPLAY", "test")
            .current_dir(&folder)
            .output()
            .ok()?;
        let shot = image::load_from_memory(
            &std::fs::read(folder.path().read_dir().ok()?.next()?.ok()?.path()).ok()?,
        )
        .ok()?
        .into_rgb8();
        Some(shot.pixels().filter(|pixel| pixel.0 == [0, 201, 0]).count()).filter(|count| *count > 0)
    };
    let is_shown = eventually("the picture shows", || match weston.0.try_wait().unwrap() {
        Some(_) => Some(false),
        None => (green_pixels()? == 300 * 200 * scale * scale).then_some(true),
    });
    let log = std::fs::read_to_string(lab.path("window.log")).unwrap();
    assert!(!is_shown || log.is_empty(), "{log}");
    is_shown
}

#[test]
fn the_window_runs_on_headless_wayland_at_scale_factors_1_and_2() {
    for scale in [1, 2] {
        assert!((0..12).any(|_| is_shown_at_scale(scale)), "weston crashed every time");
    }
}

#[test]
fn hotkeys_work_on_wayland_with_a_russian_keyboard() {
    let ([_, q, p, f, ctrl], lab) = (KEYS, lab());
    let desktop = Desktop::new(&lab);
    desktop.xdotool(&format!("key {ctrl}"));
    assert!(desktop.tool("setxkbmap").arg("ru").status().unwrap().success());
    let mut weston = desktop.tool("weston");
    // The desktop shell crashes now and then, and this one does not.
    weston.args(["--backend=x11-backend.so", "--shell=kiosk-shell.so"]);
    let [mut program, _weston] = on_weston(&lab, weston, "scene=flat --size 300x200");
    desktop.xdotool("mousemove 500 300");
    eventually("a key arrives", || {
        desktop.xdotool(&format!("key {p} sleep 0.5"));
        desktop.log().contains("Saved").then_some(())
    });
    desktop.xdotool(&format!("key {f} {p} keydown {ctrl} key {q} keyup {ctrl}"));
    assert!(eventually("it quits", || program.0.try_wait().unwrap()).success(), "{}", desktop.log());
    let last = lab.path("captures").read_dir().unwrap().count();
    assert_eq!(lab.labels(&format!("captures/texelscope-{last:03}.png")), ["Anisotropic 16×"]);
}
