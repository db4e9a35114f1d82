//! What an output may replace, and where it goes.

use crate::packing::write_zip;
use crate::support::desktop::Desktop;
use crate::support::{Lab, UNOPTIMISED, lab};
use std::collections::BTreeMap;
use std::path::PathBuf;

pub const TRIANGLE: &str = "v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1\n";
const FLAT_STEP: &str = "[[step]]\ntitle = 'One'\n[step.settings]\nscene = 'flat'\n";

/// Returns a lab whose tiny pictures are quick to draw.
pub fn quick_lab() -> Lab {
    let mut lab = lab();
    lab.environment.push((UNOPTIMISED.0, UNOPTIMISED.1.into()));
    lab
}

/// Returns the contents of every file in the lab, apart from the program's state.
pub fn snapshot(lab: &Lab) -> BTreeMap<PathBuf, Vec<u8>> {
    let mut files = BTreeMap::new();
    let mut unread = vec![lab.path("")];
    while let Some(path) = unread.pop() {
        if path.is_file() {
            files.insert(path.clone(), std::fs::read(path).unwrap());
        } else if !path.ends_with(".state") {
            unread.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
        }
    }
    files
}

/// Runs a command that must be refused with `reason`, and must change no file.
pub fn assert_refused(lab: &Lab, arguments: &str, reason: &str) -> String {
    let before = snapshot(lab);
    let message = lab.fail(2, arguments);
    assert!(message.contains(reason), "{arguments}: {message}");
    assert!(snapshot(lab) == before, "{arguments}");
    message
}

#[test]
fn no_output_replaces_a_file_that_any_step_reads() {
    let lab = quick_lab();
    for name in [
        "m.png",
        "second.png",
        "frame-2.png",
        "page/01-one.png",
        "wall/wall_color.png",
    ] {
        lab.save_solid_image(name, [200, 0, 0]);
    }
    for face in ["posx", "negx", "posy", "negy", "posz", "negz"] {
        lab.save_solid_image(&format!("sky/{face}.png"), [0, 0, 200]);
    }
    lab.write("materials", "newmtl red\nmap_Kd m.png\n");
    lab.write("m.obj", format!("mtllib materials\nusemtl red\n{TRIANGLE}"));
    let corners = [0_f32, 0., 0., 1., 0., 0., 0., 1., 0.];
    lab.write("buffer", corners.map(f32::to_le_bytes).concat());
    lab.write(
        "m.gltf",
        r#"{"asset":{"version":"2.0"},"scenes":[{"nodes":[0]}],"nodes":[{"mesh":0}],
        "meshes":[{"primitives":[{"attributes":{"POSITION":0}}]}],
        "accessors":[{"bufferView":0,"componentType":5126,"count":3,"type":"VEC3",
        "min":[0,0,0],"max":[1,1,0]}],"bufferViews":[{"buffer":0,"byteLength":36}],
        "buffers":[{"uri":"buffer","byteLength":36}]}"#,
    );
    lab.write("mine.glsl", "#include \"helpers\"\n");
    lab.write("helpers", "// My functions.\n");
    let later_steps = [
        "texture = 'second.png'",
        "mesh = 'm.obj'",
        "environment = 'sky'",
        "texture = 'wall'",
        "filter = 'mine.glsl'",
        "texture = 'page/01-one.png'",
    ];
    let later_steps = later_steps.map(|setting| format!("[[step]]\n[step.settings]\n{setting}\n"));
    lab.write("talk.toml", FLAT_STEP.to_owned() + &later_steps.concat());
    std::os::unix::fs::symlink("m.png", lab.path("soft.png")).unwrap();
    std::os::unix::fs::symlink("m.png", lab.path("soft.pdf")).unwrap();
    std::fs::hard_link(lab.path("m.png"), lab.path("hard.png")).unwrap();
    lab.succeed("deck second.png -o c.zip");
    lab.write(
        "uses-zip.toml",
        "[[step]]\n[step.settings]\ntexture = 'c.zip'\n",
    );

    // These two lead to a zip only through the folder that it was unpacked into.
    std::fs::create_dir_all(lab.path("chair/source")).unwrap();
    write_zip(
        &lab,
        "chair/source/in.zip",
        &[("m.obj", TRIANGLE.as_bytes())],
    );
    lab.write("chair.toml", "[[step]]\n[step.settings]\nmesh = 'chair'\n");
    let inner = std::fs::read(lab.path("chair/source/in.zip")).unwrap();
    write_zip(&lab, "outer.zip", &[("in.zip", &inner)]);
    lab.succeed("render outer.zip --size 8x8 -o capture.png");

    for arguments in [
        "deck chair.toml -o chair/source/in.zip",
        "deck capture.png -o outer.zip",
        "render m.obj -o m.png",
        "render m.obj -o materials",
        "render m.obj -o soft.png",
        "render m.obj -o hard.png",
        "render m.obj -o missing/../m.png",
        "render m.gltf -o buffer",
        "render frame-2.png --frames 3 -o frame-%d.png",
        "render talk.toml -o second.png",
        "render --lesson talk.toml -o m.png",
        "render talk.toml -o sky/negz.png",
        "render talk.toml -o wall/wall_color.png",
        "render talk.toml -o helpers",
        "deck talk.toml -o soft.pdf",
        "deck talk.toml -o page",
        "deck c.zip -o c.zip",
        "deck uses-zip.toml -o c.zip",
    ] {
        assert_refused(
            &lab,
            &format!("{arguments} --size 8x8"),
            "used by the figure",
        );
    }

    // An earlier picture is no input, even if it lies in the folder that is opened.
    for _ in 0..2 {
        lab.succeed("render wall --size 8x8 -o wall/drawn.png");
    }
    // A capture is an input, but drawing the very same figure again loses nothing.
    let again = "render wall/drawn.png -o wall/drawn.png";
    assert_refused(&lab, &format!("{again} --size 9x9"), "would be lost");
    lab.succeed(again);
}

#[test]
fn a_folder_loses_only_what_an_export_wrote() {
    let lab = quick_lab();
    lab.write("talk.toml", FLAT_STEP);
    let export = "deck talk.toml --size 16x9 -o .";
    lab.write(
        "slides.tex",
        "\\documentclass[aspectratio=169]{beamer}\n\\end{document}\n",
    );
    lab.write(
        "index.html",
        "<!doctype html>\n<html lang=\"en\">\n</html>\n",
    );
    lab.save_solid_image("01-one.png", [1, 2, 3]);
    lab.save_solid_image("frame-0002.png", [1, 2, 3]);
    let message = assert_refused(&lab, export, "another folder");
    for name in ["slides.tex", "index.html", "01-one.png"] {
        assert!(message.contains(name), "{message}");
    }
    assert_refused(&lab, "render --size 8x8 --frames 2 -o .", "frame-0002.png");

    lab.write("slides.tex", include_bytes!("../earlier_deck/slides.tex"));
    lab.write("index.html", include_bytes!("../earlier_deck/index.html"));
    lab.write(
        "01-one.png",
        include_bytes!("../released/7833f82/lesson-1.png"),
    );
    // The first export replaces an earlier release's files, and the second replaces its own.
    for caption in ["Aardvark", "Zebra"] {
        for (name, old, new) in [
            ("slides.tex", "\\end{frame}", "My words.\n\\end{frame}"),
            ("index.html", "</section>", "<ul>My words.</ul>\n</section>"),
        ] {
            let exported = lab.read(name);
            lab.write(name, exported.replace(old, new));
            assert_refused(&lab, export, name);
            lab.write(name, exported);
        }
        lab.write(
            "talk.toml",
            FLAT_STEP.replace("title", &format!("caption = '{caption}'\ntitle")),
        );
        lab.succeed(export);
        assert!(
            lab.read("slides.tex").contains(caption) && lab.read("index.html").contains(caption)
        );
    }
    lab.write(
        "slides.tex",
        lab.read("slides.tex").replace("Zebra", "Zebus"),
    );
    assert_refused(&lab, export, "slides.tex");
}

#[test]
fn a_dash_is_standard_output_and_a_misleading_folder_name_gets_a_warning() {
    let lab = quick_lab();
    let picture =
        image::RgbImage::from_fn(4, 4, |x, y| image::Rgb([60 * x as u8, 60 * y as u8, 9]));
    lab.save_image("a.png", picture.clone());
    let render = "render a.png scene=flat filter=nearest --no-labels --size 4x4 -o -";
    for (options, frames) in [("--measure", None), ("--frames 3", Some(3))] {
        let bytes = lab.run(&format!("{render} {options}")).stdout;
        assert_eq!(
            image::load_from_memory(&bytes).unwrap().into_rgb8(),
            picture
        );
        assert!(
            bytes.ends_with(b"IEND\xae\x42\x60\x82"),
            "nothing follows the PNG"
        );
        let reader = png::Decoder::new(std::io::Cursor::new(bytes))
            .read_info()
            .unwrap();
        assert_eq!(
            reader
                .info()
                .animation_control
                .map(|control| control.num_frames),
            frames
        );
    }
    assert_refused(&lab, &format!("{render} --json"), "standard output");
    assert_refused(&lab, "deck a.png -o -", "standard output");
    assert!(!lab.path("-").exists());

    lab.write("talk.toml", FLAT_STEP);
    for (name, advice) in [
        ("x.ppt", Some("x.pptx")),
        ("x.html", Some("index.html")),
        ("week.3", None),
    ] {
        let output = lab.run(&format!("deck talk.toml --size 16x9 -o {name}"));
        let log = String::from_utf8(output.stderr).unwrap();
        let warning = log.lines().find(|line| line.starts_with("warning:"));
        assert_eq!(warning.is_some(), advice.is_some(), "{log}");
        assert!(
            warning
                .unwrap_or_default()
                .contains(advice.unwrap_or_default()),
            "{log}"
        );
        assert!(lab.path(name).join("index.html").is_file());
    }
}

/// Exports the lesson under `name`, and waits for the window to print `reply`.
fn export(desktop: &Desktop, name: &str, reply: &str) {
    desktop.press("ctrl+e");
    desktop.answer(name);
    desktop.wait_for_log(reply);
}

#[test]
fn the_window_refuses_or_asks_before_an_export_loses_or_leaks_a_file() {
    let lab = quick_lab().without_tools();
    lab.save_solid_image("private.png", [0, 200, 0]);
    let lesson = format!(
        "{FLAT_STEP}texture = '{}'\n",
        lab.path("private.png").display()
    );
    crate::packing::write_zip(&lab, "c.zip", &[("lesson.toml", lesson.as_bytes())]);
    let original_zip = std::fs::read(lab.path("c.zip")).unwrap();
    lab.write("page/slides.tex", "mine");
    let mut desktop = Desktop::new(&lab).launch("c.zip --capture-size 16x9");

    export(&desktop, "c.zip", "c.zip is used by the figure");
    assert_eq!(std::fs::read(lab.path("c.zip")).unwrap(), original_zip);

    export(&desktop, "new.zip", "Exporting new.zip needs your answer");
    assert!(!lab.path("new.zip").exists());
    desktop.press("shift+Tab Return");
    desktop.wait_for_log("Packed: private.png");
    assert!(crate::packing::packed_names(&lab, "new.zip") == ["private.png"]);

    export(&desktop, "page/", "Exporting page needs your answer");
    assert_eq!(lab.read("page/slides.tex"), "mine");
    desktop.press("Tab Return");
    desktop.wait_for_log("index.html");
    assert!(lab.read("page/slides.tex").contains("beamer"));
    desktop.quit();
}
