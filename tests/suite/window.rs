//! The window, driven as a lecturer would drive it.

use crate::support::desktop::{Desktop, eventually};
use crate::support::truth::{fraction_differing, largest_difference};
use crate::support::{lab, labs};
use image::imageops::crop_imm;

#[test]
fn hotkeys_change_the_picture_and_each_capture_is_what_render_makes_of_it() {
    for lab in labs() {
        lab.write("captures/texelscope-001.png", "earlier");
        let mut desktop =
            Desktop::new(&lab).launch("scene=sphere fov=20 environment=lantern --size 400x240");
        let mut names = Vec::new();
        for key in ["5", "4", "3", "2", "1", "s", "f"] {
            desktop.press(key);
            names.push(desktop.capture());
        }
        desktop.xdotool("windowsize --sync %w 333 257");
        names.push(desktop.capture());
        desktop.quit();

        assert_eq!(
            std::fs::read(lab.path("captures/texelscope-001.png")).unwrap(),
            b"earlier"
        );
        let pictures: Vec<_> = names.iter().map(|name| lab.open_image(name)).collect();
        let titles = [
            "Projected light",
            "Cube environment",
            "Parallax occlusion",
            "Normal",
            "Colour",
            "Nearest",
            "Bilinear",
            "Bilinear",
        ];
        let mut bare = Vec::new();
        for ((name, picture), title) in names.iter().zip(&pictures).zip(titles) {
            assert!(
                lab.labels(name).last().unwrap().starts_with(title),
                "{name} is not {title}"
            );
            assert_eq!(
                largest_difference(&lab.open_image("out.png"), picture),
                0,
                "{} {name}",
                lab.driver
            );
            bare.push(crop_imm(picture, 0, 80, 400, 160).to_image());
        }
        for later in 1..7 {
            assert!(
                bare[..later]
                    .iter()
                    .all(|earlier| fraction_differing(earlier, &bare[later], 1) > 0.05),
                "{later}"
            );
        }
        let left = |index: usize| crop_imm(&bare[index], 0, 0, 190, 160).to_image();
        assert_eq!(
            largest_difference(&left(5), &left(6)),
            0,
            "F changes one side only"
        );
        assert_eq!(pictures[7].dimensions(), (333, 257));
    }
}

#[test]
fn the_window_shows_the_very_picture_and_follows_the_mouse() {
    for lab in labs() {
        let figure = "scene=cube --compare filter=nearest,trilinear --size 480x300";
        lab.labels(figure);
        let expected = lab.open_image("out.png");
        let mut desktop = Desktop::new(&lab).launch(figure);
        eventually("the picture shows", || {
            (largest_difference(&desktop.screenshot(), &expected) <= 1).then_some(())
        });

        let figure_text = |desktop: &mut Desktop| {
            String::from_utf8_lossy(&std::fs::read(lab.path(&desktop.capture())).unwrap())
                .into_owned()
        };
        for (from, button, changed) in [
            (0.5, 1, "dividers = [0.25]"),
            (0.6, 1, "\neye = "),
            (0.6, 3, "\nlight-position = "),
        ] {
            let before = desktop.screenshot();
            desktop.drag(button, [from, 0.7], [0.25, 0.6]);
            eventually("the drag shows", || {
                (fraction_differing(&desktop.screenshot(), &before, 8) > 0.01).then_some(())
            });
            assert!(figure_text(&mut desktop).contains(changed), "{changed}");
        }
        desktop.quit();
    }
}

#[test]
fn the_window_survives_minimising_full_screen_and_escape_at_scale_factor_2() {
    let mut lab = lab();
    lab.environment.push(("WINIT_X11_SCALE_FACTOR", "2".into()));
    let mut desktop = Desktop::new(&lab)
        .with_window_manager()
        .launch("scene=ground --size 640x400");
    let size_becomes = |desktop: &mut Desktop, size| {
        eventually("the size changes", || {
            (lab.open_image(&desktop.capture()).dimensions() == size).then_some(())
        })
    };
    size_becomes(&mut desktop, (640, 400));
    desktop.press("h Escape Escape");
    desktop.minimise_and_restore();
    desktop.press("F11");
    size_becomes(&mut desktop, (1280, 800));
    desktop.press("F11");
    size_becomes(&mut desktop, (640, 400));
    desktop.quit();
}

#[test]
fn the_reference_refines_while_held_and_pinned_tools_are_captured() {
    let lab = lab();
    let figure = "scene=ground samples=64 --size 640x360";
    let [plain, reference] =
        ["", "filter=reference"].map(|filter| lab.render(&format!("{figure} {filter}")));
    let mut desktop = Desktop::new(&lab).launch(&format!("{figure} --no-labels"));
    let shows = |desktop: &Desktop, picture| {
        eventually("the picture shows", || {
            (largest_difference(&desktop.screenshot(), picture) <= 1).then_some(())
        })
    };
    desktop.xdotool("keydown r");
    shows(&desktop, &reference);
    desktop.xdotool("keyup r");
    shows(&desktop, &plain);

    desktop.move_pointer([0.25, 0.5]);
    desktop.press("i");
    eventually("the inspector shows", || {
        (fraction_differing(&desktop.screenshot(), &plain, 8) > 0.15).then_some(())
    });
    assert_eq!(
        largest_difference(&lab.open_image(&desktop.capture()), &plain),
        0,
        "it is not pinned yet"
    );
    desktop.xdotool("click 1");
    let pinned = lab.render(&format!("{figure} --inspect 160,180"));
    eventually("it is pinned", || {
        (largest_difference(&lab.open_image(&desktop.capture()), &pinned) == 0).then_some(())
    });
    desktop.quit();
}

#[test]
fn the_stochastic_filter_converges_in_a_still_window() {
    let lab = lab();
    let figure = "scene=ground filter=stochastic --size 160x90";
    let converged = lab.render(&format!("{figure} accumulate=256"));
    let mut desktop = Desktop::new(&lab).launch(&format!("{figure} --no-labels"));
    eventually("it converges", || {
        (largest_difference(&desktop.screenshot(), &converged) <= 1).then_some(())
    });
    assert_eq!(lab.labels(&desktop.capture()), ["Stochastic, 256 frames"]);
    desktop.quit();
}

#[test]
fn files_arrive_by_paste_and_by_dialog_and_reload_and_a_damaged_one_changes_nothing() {
    let lab = lab().with_dialog_choosing("chosen.png");
    lab.save_solid_image("copied.png", [200, 0, 0]);
    lab.save_solid_image("chosen.png", [0, 200, 0]);

    let mut desktop = Desktop::new(&lab).launch("scene=flat --size 300x200 --no-labels");
    let copy = desktop
        .tool_command("xclip")
        .args(["-quiet", "-selection", "clipboard", "-t", "image/png"])
        .arg(lab.path("copied.png"))
        .stderr(std::process::Stdio::null())
        .spawn();
    let _owner = crate::support::desktop::Process(copy.unwrap());
    eventually("the image is copied", || {
        desktop
            .tool_command("xclip")
            .args("-o -selection clipboard -t TARGETS".split(' '))
            .output()
            .unwrap()
            .status
            .success()
            .then_some(())
    });
    desktop.press("ctrl+v");
    desktop.wait_for_picture([200, 0, 0]);
    desktop.press("ctrl+o");
    desktop.wait_for_picture([0, 200, 0]);
    lab.save_solid_image("chosen.png", [0, 0, 200]);
    desktop.wait_for_picture([0, 0, 200]);
    lab.write("chosen.png", b"\x89PNG\r\n\x1a\n");
    eventually("it complains", || {
        desktop.log().contains("error: cannot read").then_some(())
    });
    assert_eq!(lab.open_image(&desktop.capture())[(9, 9)].0, [0, 0, 200]);
    desktop.quit();
}

#[test]
fn a_picture_that_would_take_hours_gives_way_to_the_next_step() {
    let lab = lab();
    lab.save_solid_image("green.png", [0, 200, 0]);
    let slow = "scene=ground shading=phong relief=normal filter=footprint filter-order=after-shading taps=1024";
    let steps = ["scene=flat", slow, "scene=flat texture=green.png"];
    lab.write(
        "talk.toml",
        steps
            .map(|step| {
                format!(
                    "[[step]]\n[step.settings]\n{}",
                    crate::support::settings_to_toml(step)
                )
            })
            .concat(),
    );
    let mut desktop = Desktop::new(&lab).launch("talk.toml");
    desktop.capture();
    desktop.press("Right");
    let before = desktop.screenshot();
    eventually("the slow picture is under way", || {
        (desktop.screenshot() != before).then_some(())
    });
    desktop.press("Right");
    desktop.wait_for_picture([0, 200, 0]);
    desktop.quit();
}

#[test]
fn the_window_remembers_its_size_its_theme_and_its_export_options() {
    let lab = lab().without_tools();
    let light_panel = [251, 251, 253];
    let mut desktop = Desktop::new(&lab).launch("scene=flat");
    desktop.xdotool("windowsize --sync %w 900 560");
    desktop.run_from_palette("light theme");
    desktop.press("ctrl+shift+e");
    desktop.answer("first.svg");
    desktop.wait_for_log("first.svg");
    desktop.quit();

    desktop = desktop.launch("scene=flat");
    desktop.wait_for_picture(light_panel);
    assert_eq!(desktop.screenshot().dimensions(), (900, 560));
    desktop.press("ctrl+shift+e");
    desktop.answer("second");
    desktop.wait_for_log("second.svg");
    desktop.quit();
}
