//! Other keyboards, and Wayland.

use crate::support::desktop::{Desktop, Process, eventually};
use crate::support::{Lab, lab, lab_on};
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
        assert!(
            desktop
                .tool_command("setxkbmap")
                .arg(layout)
                .status()
                .unwrap()
                .success()
        );
        let mut desktop = desktop.launch("scene=wall --size 200x100");
        desktop.press(&format!("{two} {f} {p}"));
        desktop.wait_for_log("Saved");
        assert_eq!(
            lab.labels("captures/texelscope-001.png"),
            ["Normal mapping · Anisotropic 16×"],
            "{layout}"
        );
        desktop.xdotool(&format!("keydown {ctrl} key {quit} keyup {ctrl}"));
        assert!(desktop.wait_for_exit().success());
    }
}

/// conda-forge builds the current lavapipe without Wayland.
fn wayland_lab() -> Lab {
    lab_on("debians-lavapipe")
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
    let weston = Process(
        weston
            .spawn()
            .expect("weston is missing; scripts/test installs it"),
    );
    eventually("weston starts", || lab.path("test").exists().then_some(()));
    let mut program = lab.command(&format!("--validate {arguments}"));
    program
        .env("XDG_RUNTIME_DIR", lab.path(""))
        .env("WAYLAND_DISPLAY", "test")
        .stderr(std::fs::File::create(lab.path("window.log")).unwrap());
    [Process(program.spawn().unwrap()), weston]
}

fn shows_at_scale(lab: &Lab, mut weston: Command, scale: usize) {
    lab.save_solid_image("green.png", [0, 201, 0]);
    weston.arg(format!("--scale={scale}"));
    let [_program, mut weston] = on_weston(
        lab,
        weston,
        "scene=flat texture=green.png --no-labels --size 300x200",
    );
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
        Some(shot.pixels().filter(|pixel| pixel.0 == [0, 201, 0]).count())
            .filter(|count| *count > 0)
    };
    eventually("the picture shows", || {
        assert!(weston.0.try_wait().unwrap().is_none(), "weston crashed");
        (green_pixels()? == 300 * 200 * scale * scale).then_some(())
    });
    assert_eq!(lab.read("window.log"), "");
}

#[test]
fn the_window_runs_on_wayland_at_scale_factors_1_and_2() {
    let mut headless = Command::new("weston");
    headless.arg("--backend=headless-backend.so");
    shows_at_scale(&wayland_lab(), headless, 1);

    // At scale 2, Weston 10's desktop shell crashes in pixman on some machines. The kiosk shell does not, but
    // it shows a window only if there is a keyboard, which the X11 backend has.
    let mut lab = wayland_lab();
    // With no theme there is no cursor to cover some of the picture.
    lab.environment
        .push(("XCURSOR_PATH", lab.path("no cursors").display().to_string()));
    let desktop = Desktop::new(&lab);
    let mut kiosk = desktop.tool_command("weston");
    kiosk.args([
        "--backend=x11-backend.so",
        "--shell=kiosk-shell.so",
        "--width=300",
        "--height=200",
    ]);
    shows_at_scale(&lab, kiosk, 2);
}

#[test]
fn hotkeys_work_on_wayland_with_a_russian_keyboard() {
    let ([_, q, p, f, ctrl], lab) = (KEYS, wayland_lab());
    let desktop = Desktop::new(&lab);
    desktop.xdotool(&format!("key {ctrl}"));
    assert!(
        desktop
            .tool_command("setxkbmap")
            .arg("ru")
            .status()
            .unwrap()
            .success()
    );
    let mut weston = desktop.tool_command("weston");
    // The desktop shell crashes now and then, and this one does not.
    weston.args(["--backend=x11-backend.so", "--shell=kiosk-shell.so"]);
    let [mut program, _weston] = on_weston(&lab, weston, "scene=flat --size 300x200");
    desktop.xdotool("mousemove 500 300");
    eventually("a key arrives", || {
        desktop.xdotool(&format!("key {p}"));
        desktop.log().contains("Saved").then_some(())
    });
    desktop.xdotool(&format!("key {f} {p} keydown {ctrl} key {q} keyup {ctrl}"));
    assert!(
        eventually("it quits", || program.0.try_wait().unwrap()).success(),
        "{}",
        desktop.log()
    );
    let last = lab.path("captures").read_dir().unwrap().count();
    assert_eq!(
        lab.labels(&format!("captures/texelscope-{last:03}.png")),
        ["Anisotropic 16×"]
    );
}
