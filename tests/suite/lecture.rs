//! Giving a lecture from the window.

use crate::support::desktop::{Desktop, eventually};
use crate::support::truth::{fraction_differing, largest_difference};
use crate::support::{Lab, lab};

const COLORS: [(&str, [u8; 3]); 3] = [
    ("red", [200, 0, 0]),
    ("green", [0, 200, 0]),
    ("blue", [0, 0, 200]),
];

fn write_lesson(lab: &Lab) {
    let step = |(name, color)| {
        lab.save_solid_image(&format!("{name}.png"), color);
        format!(
            "[[step]]\ntitle = 'Quite {name}'\ncaption = 'Look.'\n[step.settings]\nscene = 'flat'\ntexture = '{name}.png'\n"
        )
    };
    lab.write(
        "talk.toml",
        format!("# My notes\n{}", COLORS.map(step).concat()),
    );
}

#[test]
fn a_lesson_is_stepped_through_and_a_view_is_saved_reopened_and_copied() {
    let lab = lab();
    write_lesson(&lab);
    let mut desktop = Desktop::new(&lab).launch("talk.toml --size 500x300");
    for (keys, step) in [
        ("Home", 0),
        ("Right", 1),
        ("Next Next", 2),
        ("Prior Left", 0),
        ("ctrl+z", 1),
        ("ctrl+z", 2),
        ("ctrl+y", 1),
    ] {
        desktop.press(keys);
        desktop.wait_for_picture(COLORS[step].1);
    }
    desktop.press("j");
    desktop.type_text("quite");
    desktop.press("Right Right Return");
    desktop.wait_for_picture(COLORS[2].1);

    desktop.press("s f BackSpace");
    assert_eq!(lab.labels(&desktop.capture()), ["Trilinear"]);
    desktop.press("s ctrl+shift+s ctrl+l ctrl+c");
    desktop.wait_for_log("Copied 500×300");
    let pasted = desktop
        .tool_command("xclip")
        .args("-o -selection clipboard -t image/png".split(' '))
        .output()
        .unwrap()
        .stdout;
    let view = lab.open_image(&desktop.capture());
    assert_eq!(
        largest_difference(
            &image::load_from_memory(&pasted).unwrap().into_rgb8(),
            &view
        ),
        0
    );

    desktop.press("F5");
    let caption_background = [14, 17, 24];
    desktop.wait_for_coverage(caption_background, 0.1);
    desktop.press("Escape c");
    eventually("the code shows", || {
        (fraction_differing(&desktop.screenshot(), &view, 30) > 0.45).then_some(())
    });
    desktop.press("BackSpace");
    desktop.quit();

    assert!(
        std::fs::read_to_string(lab.path("talk.toml"))
            .unwrap()
            .starts_with("# My notes\n")
    );
    for saved in ["captures/figure-001.toml", "talk.toml --step 4"] {
        let mut desktop = Desktop::new(&lab).launch(&format!("{saved} --size 500x300"));
        assert!(
            largest_difference(&lab.open_image(&desktop.capture()), &view) == 0
                && !desktop.log().contains("unsaved"),
            "{saved}"
        );
        desktop.quit();
    }
}

#[test]
fn unsaved_work_survives_a_crash_and_a_quit() {
    let lab = lab();
    let mut desktop = Desktop::new(&lab).launch("scene=flat --size 200x100");
    desktop.press("f");
    let is_kept = |entry: std::fs::DirEntry| {
        std::fs::read_to_string(entry.path()).is_ok_and(|text| {
            text.contains("anisotropic") && entry.path().extension().unwrap() == "toml"
        })
    };
    eventually("the work is kept", || {
        lab.path(".state/texelscope/unsaved")
            .read_dir()
            .ok()?
            .flatten()
            .any(is_kept)
            .then_some(())
    });
    drop(desktop);

    for (keys, expected) in [("Return f", None), ("Return", Some("Quintic"))] {
        desktop = Desktop::new(&lab).launch("scene=ground --size 200x100 --capture-size 300x40");
        desktop.wait_for_log("unsaved work");
        desktop.press(keys);
        if let Some(label) = expected {
            let name = desktop.capture();
            assert!(
                lab.labels(&name) == [label] && lab.open_image(&name).dimensions() == (300, 40)
            );
        }
        desktop.quit();
    }
    assert_eq!(
        lab.path(".state/texelscope/unsaved")
            .read_dir()
            .unwrap()
            .count(),
        0
    );
}
