//! Presenting on two screens.

use crate::support::desktop::{Desktop, eventually};
use crate::support::lab;

#[test]
fn the_audience_sees_the_picture_and_its_caption_and_gets_them_back_after_an_unplugging() {
    let mut lab = lab();
    lab.environment.push(("WINIT_X11_SCALE_FACTOR", "1".into()));
    let step = |(name, color)| {
        lab.save_solid_image(name, color);
        format!(
            "[[step]]\nlabels = false\ncaption = 'Look.'\nnotes = 'Say.'\n[step.settings]\nscene = 'flat'\ntexture = '{name}'\n"
        )
    };
    let (red, blue) = ([200, 0, 0], [0, 0, 200]);
    lab.write(
        "talk.toml",
        [("red.png", red), ("blue.png", blue)].map(step).concat(),
    );
    let desktop = Desktop::with_pluggable_screens(&lab);
    let xrandr = |desktop: &Desktop, arguments: &str| {
        assert!(
            desktop
                .tool_command("xrandr")
                .args(arguments.split(' '))
                .status()
                .unwrap()
                .success()
        );
    };
    let plug_in = "--output DUMMY0 --mode 1024x768 --primary --output DUMMY1 --mode 800x600 --right-of DUMMY0";
    xrandr(&desktop, "--addmode DUMMY1 800x600");
    xrandr(&desktop, plug_in);
    let mut desktop = desktop.with_window_manager().launch("talk.toml");
    let audience_sees = |desktop: &Desktop, color: [u8; 3]| {
        eventually("the audience has its picture", || {
            let seen = desktop.screenshot();
            // The step's number and one line of caption take about a ninth of the screen.
            let rows_of_color = seen
                .rows()
                .filter(|row| row.clone().all(|pixel| pixel.0 == color));
            let expected_rows = if color == [0; 3] { 600..601 } else { 515..550 };
            (seen.dimensions() == (800, 600) && expected_rows.contains(&rows_of_color.count()))
                .then_some(())
        })
    };
    desktop.press("w");
    audience_sees(&desktop, red);
    eventually("the presenter's window opens", || {
        desktop.try_xdotool("search --onlyvisible --name ^Presenter")
    });
    for (key, color) in [("period", [0; 3]), ("Next", red), ("Next", blue)] {
        desktop.press(key);
        audience_sees(&desktop, color);
    }

    desktop.press("d");
    desktop.drag(1, [0.1, 0.5], [0.9, 0.5]);
    let pen_color = [255, 48, 144];
    desktop.wait_for_coverage(pen_color, 0.001);
    desktop.press("e d");
    audience_sees(&desktop, blue);

    xrandr(&desktop, "--output DUMMY1 --off");
    desktop.wait_for_log("screen has gone");
    eventually("the picture is in a window", || {
        desktop
            .xdotool("getwindowgeometry --shell %w")
            .contains("WIDTH=337")
            .then_some(())
    });
    xrandr(&desktop, plug_in);
    audience_sees(&desktop, blue);
    desktop.quit();
}
