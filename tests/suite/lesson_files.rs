//! The files that a lesson uses: finding missing ones, and saving those that came from a zip.

use crate::downloads::zip;
use crate::outputs::TRIANGLE;
use crate::support::desktop::Desktop;
use crate::support::{Lab, UNOPTIMISED, lab};

const RED: [u8; 3] = [200, 0, 0];
const GREEN: [u8; 3] = [0, 200, 0];
const BLUE: [u8; 3] = [0, 0, 200];

fn flat_step(texture: &str) -> String {
    format!("[[step]]\n[step.settings]\nscene = 'flat'\ntexture = '{texture}'\n")
}

fn quick(mut lab: Lab) -> Lab {
    lab.environment.push((UNOPTIMISED.0, UNOPTIMISED.1.into()));
    lab
}

/// Returns the value of a setting in each step of a saved lesson.
fn saved_values(lab: &Lab, lesson: &str, key: &str) -> Vec<String> {
    let lesson: toml::Table = lab.read(lesson).parse().unwrap();
    let steps = lesson["step"].as_array().unwrap().iter();
    steps
        .filter_map(|step| Some(step["settings"].get(key)?.as_str()?.to_owned()))
        .collect()
}

#[test]
fn finding_one_missing_file_finds_its_other_uses_and_its_neighbours_and_can_be_undone() {
    let lab = quick(lab().with_dialog_choosing("new/wall/a.png"));
    lab.save_solid_image("new/wall/a.png", RED);
    lab.save_solid_image("new/wall/b.png", GREEN);
    lab.save_solid_image("new/floor/a.png", BLUE);
    // The last file has the name of one that is found, but it is another file.
    let old_paths =
        ["wall/a", "wall/b", "wall/a", "floor/a", "roof/a"].map(|path| format!("old/{path}.png"));
    lab.write(
        "talk.toml",
        old_paths.each_ref().map(|path| flat_step(path)).concat(),
    );
    assert!(lab.fail(1, "render talk.toml -o out.png").contains("a.png"));
    assert!(
        lab.fail(1, "talk.toml texture=typed.png")
            .contains("typed.png")
    );

    let mut desktop = Desktop::new(&lab).launch("talk.toml --size 320x240");
    desktop.wait_for_log("a.png");
    desktop.press("ctrl+shift+o");
    desktop.wait_for_log("Found a.png and 2 other missing files");
    desktop.wait_for_picture(RED);
    desktop.press("ctrl+z");
    desktop.wait_for_picture([22, 25, 33]);
    desktop.press("ctrl+s");
    desktop.wait_for_log("Saved");
    assert_eq!(saved_values(&lab, "talk.toml", "texture"), old_paths);

    desktop.press("ctrl+y Right");
    desktop.wait_for_picture(GREEN);
    desktop.press("ctrl+s");
    desktop.quit();
    assert_eq!(
        saved_values(&lab, "talk.toml", "texture"),
        [
            "./new/wall/a.png",
            "./new/wall/b.png",
            "./new/wall/a.png",
            "./new/floor/a.png",
            "old/roof/a.png"
        ]
    );
}

#[test]
fn a_lesson_from_a_zip_is_saved_with_its_files_and_replaces_none_of_the_users() {
    let lab = quick(lab().without_tools());
    lab.save_solid_image("red.png", RED);
    lab.save_solid_image("green.png", GREEN);
    lab.write(
        "quad.obj",
        "mtllib quad.mtl\nusemtl a\nv -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\nvt 0 0\nf 1/1 2/1 3/1 4/1\n",
    );
    lab.write("quad.mtl", "newmtl a\nmap_Kd ../maps/paint.png\n");
    let corners = [0.0_f32, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0, 0.0];
    lab.write("tri.bin", corners.map(f32::to_le_bytes).concat());
    lab.write(
        "tri.gltf",
        r#"{"asset":{"version":"2.0"},"scenes":[{"nodes":[0]}],"nodes":[{"mesh":0}],
        "meshes":[{"primitives":[{"attributes":{"POSITION":0}}]}],
        "accessors":[{"bufferView":0,"componentType":5126,"count":3,"type":"VEC3","min":[0,0,0],"max":[1,1,0]}],
        "bufferViews":[{"buffer":0,"byteLength":36}],"buffers":[{"uri":"data/tri.bin","byteLength":36}]}"#,
    );
    let mesh_step = |mesh| {
        format!("[[step]]\n[step.settings]\nscene = 'mesh'\nshading = 'unlit'\nmesh = '{mesh}'\n")
    };
    lab.write(
        "lesson.toml",
        flat_step("wall.png")
            + &mesh_step("model/quad.obj")
            + &mesh_step("tri.gltf")
            + &flat_step("./stone"),
    );
    let entries = [
        ("lesson.toml", "lesson.toml"),
        ("wall.png", "red.png"),
        ("model/quad.obj", "quad.obj"),
        ("model/quad.mtl", "quad.mtl"),
        ("maps/paint.png", "green.png"),
        ("tri.gltf", "tri.gltf"),
        ("data/tri.bin", "tri.bin"),
        ("stone/stone_color.png", "green.png"),
    ];
    zip(&lab, "gift.zip", &entries);
    lab.write("mine/talk-files/maps/paint.png", "the user's own");

    let mut desktop = Desktop::new(&lab).launch("gift.zip --size 400x240");
    desktop.wait_for_picture(RED);
    desktop.press("ctrl+shift+s");
    desktop.wait_for_log("figure-001.toml");
    // Even the unpacked files may have gone by the time that the lesson is saved.
    std::fs::remove_dir_all(lab.path(".state/texelscope/archives")).unwrap();
    desktop.press("ctrl+s");
    desktop.answer("mine/talk");
    desktop.wait_for_log("talk.toml");
    desktop.wait_for_picture(RED);
    desktop.press("Right Right Right");
    desktop.wait_for_picture(GREEN);
    desktop.quit();

    std::fs::remove_dir_all(lab.path(".state")).unwrap();
    std::fs::rename(lab.path("mine"), lab.path("moved")).unwrap();
    assert_eq!(
        lab.read("moved/talk-files/maps/paint.png"),
        "the user's own"
    );
    assert_eq!(
        saved_values(&lab, "moved/talk.toml", "mesh"),
        ["./talk-files-2/model/quad.obj", "./talk-files/tri.gltf"]
    );
    let middle = |figure: &str| lab.render(&format!("{figure} --size 32x32"))[(16, 16)].0;
    assert_eq!(middle("moved/talk.toml"), RED);
    assert_eq!(middle("moved/talk.toml --step 2"), GREEN);
    assert_eq!(middle("moved/talk.toml --step 4"), GREEN);
    assert_eq!(middle("captures/figure-001.toml"), RED);
    assert!(lab.path("moved/talk-files/data/tri.bin").is_file());
}

#[test]
fn a_mesh_from_a_zip_in_a_downloaded_folder_is_saved_with_that_folders_textures() {
    let lab = quick(lab().without_tools());
    lab.save_solid_image("chair/textures/paint.png", GREEN);
    lab.write("m.obj", format!("mtllib m.mtl\nusemtl a\n{TRIANGLE}"));
    lab.write("m.mtl", "newmtl a\nmap_Kd C:/art/paint.png\n");
    std::fs::create_dir(lab.path("chair/source")).unwrap();
    zip(
        &lab,
        "chair/source/in.zip",
        &[("m.obj", "m.obj"), ("m.mtl", "m.mtl")],
    );

    let mut desktop = Desktop::new(&lab).launch("chair shading=unlit --size 400x240");
    desktop.press("ctrl+shift+s");
    desktop.wait_for_log("figure-001.toml");
    desktop.quit();

    std::fs::remove_dir_all(lab.path("chair")).unwrap();
    std::fs::remove_dir_all(lab.path(".state/texelscope/archives")).unwrap();
    let picture = lab.render("captures/figure-001.toml --size 32x32");
    assert!(picture.pixels().any(|pixel| pixel.0 == GREEN));
}
