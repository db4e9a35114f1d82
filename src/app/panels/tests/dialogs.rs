//! The dialogs: the palette, the choosers, exporting and the file dialog.

use super::driver::Driver;
use crate::app::files;
use crate::app::panels::thumbnails::Subject;
use crate::app::state::State;
use crate::app::state::dialog::Purpose;
use crate::app::state::export_options::{Background, ExportSubject, Steps};
use crate::app::state::requests::FileRequest;
use crate::app::state::thumbnails::ThumbnailId;
use crate::export::Format;
use crate::figure::bundled::{self, THUMBNAILS};
use crate::figure::schema::{Choice, Filter, Key, Scene, Slot, Source, Value};
use egui::os::OperatingSystem;

#[test]
fn the_palette_sets_a_value_reveals_a_setting_and_goes_to_a_step() {
    let mut window = Driver::new(State::at_preset("plaza"));
    let mut run = |typed: &str| {
        window.press("Ctrl+K");
        window.type_text(typed);
        window.press("Enter");
    };
    run("five techniques");
    run("filter bilinear");
    run("wrap");
    assert_eq!(window.figure().title, "Five techniques");
    assert_eq!(window.state().settings().filter, Filter::Bilinear);
    assert!(window.has("Address u") && window.state().interface.dialog.is_none());
}

#[test]
fn a_scene_and_a_texture_are_chosen_from_thumbnails() {
    let mut window = Driver::new(State::at_preset("plaza"));
    window.click_each(&["Scene: Plaza", "Torus", "Texture: automatic"]);
    let bricks = Source::Bundled("bricks");
    let wanted = ThumbnailId::Image(bricks.clone(), Slot::Color);
    assert!(window.state().jobs.thumbnails.on_screen.contains(&wanted));
    window.click("bricks");
    let settings = window.state().settings();
    assert_eq!((settings.scene, settings.texture), (Scene::Torus, bricks));
}

#[test]
fn every_scene_mesh_and_environment_has_a_bundled_thumbnail() {
    let mut choices = Vec::from_iter(
        Scene::ALL
            .iter()
            .map(|scene| (Key::Scene, Value::from(*scene))),
    );
    for (key, slot) in [
        (Key::Mesh, Slot::Mesh),
        (Key::Environment, Slot::Environment),
    ] {
        let names = bundled::suggested_names(slot).into_iter();
        choices.extend(names.map(|name| (key, Source::Bundled(name).into())));
    }
    for (key, value) in choices {
        let Subject::Bundled(name) = Subject::of_value(key, &value) else {
            panic!("{value:?}");
        };
        assert!(
            THUMBNAILS.iter().any(|asset| asset.name == name),
            "run scripts/pictures choices"
        );
    }
}

#[test]
fn the_export_dialog_passes_on_its_options_and_remembers_them() {
    let mut state =
        State::with_lesson("title = 'Week 3'\n[[step]]\ntitle = 'A'\n[[step]]\ntitle = 'B'\n");
    state.interface.files.working_folder = "/talks".into();
    let mut window = Driver::new(state);
    window.click_each(&[
        "Export the lesson…",
        "PDF",
        "720p",
        "White",
        "This step",
        "Export",
    ]);
    let purpose = Purpose::Export(ExportSubject::Lesson);
    let requests = &window.state().jobs.file_requests;
    let [FileRequest::Use(used_for, files)] = requests.as_slices().0 else {
        panic!("{requests:?}");
    };
    assert!(*used_for == purpose && files[0].ends_with("talks/week-3.pdf"));

    let remembered = window.state().interface.preferences.export;
    assert_eq!(remembered, window.state().interface.export_options);
    assert_eq!(
        (remembered.lesson.format, remembered.steps),
        (Format::Pdf, Steps::Current)
    );
    assert_eq!(remembered.lesson.size, Some([1280, 720]));
    assert_eq!(remembered.lesson.background, Background::White);
    assert_eq!(
        window.state().view_to_export().size,
        Some(window.state().picture_size())
    );

    window.press("Ctrl+E");
    assert_eq!(
        window.control("The file's name").value().unwrap(),
        "week-3.pdf"
    );
    window.type_text("other.zip");
    assert_eq!(
        window.state().interface.export_options.lesson.format,
        Format::Zip
    );
}

#[test]
fn the_file_dialog_lists_only_usable_files_and_shows_images_as_thumbnails() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["wall.png", "model.obj", "notes.txt"] {
        std::fs::write(folder.path().join(name), "").unwrap();
    }
    std::fs::create_dir(folder.path().join("more")).unwrap();
    let mut state = State::with_settings("scene=cube");
    state.interface.files.working_folder = folder.path().into();
    state.apply(FileRequest::Browse(
        Purpose::Setting(Key::Texture),
        String::new(),
    ));
    files::carry_out_requests(&mut state);

    let mut window = Driver::new(state);
    let listed = |window: &Driver| {
        ["more", "wall.png", "model.obj", "notes.txt"].map(|name| window.has(name))
    };
    assert_eq!(listed(&window), [true, true, false, false]);
    let wanted = window.state().jobs.thumbnails.images_to_read();
    assert!(matches!(&wanted[..], [(Source::File(path), _)] if path.ends_with("wall.png")));
    window.click("Show all files");
    assert_eq!(listed(&window), [true; 4]);

    window.click_each(&["wall.png", "Open"]);
    files::carry_out_requests(window.harness.state_mut());
    assert_eq!(window.state().settings().texture, wanted[0].0);
}

#[test]
fn the_help_is_grouped_by_task_and_shows_the_command_key_on_macos() {
    for (system, undo, present) in [
        (OperatingSystem::Windows, "Ctrl+Z", "F5"),
        (OperatingSystem::Mac, "Cmd+Z", "Cmd+P"),
    ] {
        let mut window = Driver::on_system(State::at_preset("plaza"), system);
        window.press("H");
        assert!(window.has("Switch technique") && window.has("Build a lesson"));
        assert!(window.has(undo) && window.has(present));
    }
}
