//! The built-in file dialog, which needs nothing from the desktop. The window uses it for saving,
//! and for opening files where the desktop has no dialog. `files/browser.rs` reads the folders.

use super::parts;
use crate::app::panels::output::Output;
use crate::app::panels::thumbnails::{Subject, Tile};
use crate::app::panels::widgets::{self, Look};
use crate::app::panels::{fonts, theme};
use crate::app::state::State;
use crate::app::state::dialog::{Browser, FolderEntry, Purpose};
use crate::app::state::requests::FileRequest;
use crate::app::state::thumbnails::ThumbnailId;
use crate::content::files;
use crate::figure::schema::{Slot, Source};
use crate::import::file_kind::FileKind;
use egui::{Label, Ui};
use egui_phosphor::regular as icons;

const TILE_WIDTH: f32 = 128.0;

pub fn show(ui: &mut Ui, state: &State, out: &mut Output, browser: &mut Browser) {
    let columns = parts::set_width_for_tiles(ui, TILE_WIDTH, 6);
    parts::heading(ui, &browser.title);
    ui.horizontal(|ui| places(ui, out, browser));
    entries(ui, state, out, browser, columns);

    widgets::with_stable_ids(ui, "file name", |ui| {
        let field = parts::file_name_field(ui, state, out, &mut browser.typed);
        if field.changed() {
            browser.selected.clear();
            browser.is_missing = false;
        }
        if widgets::is_entered(ui, &field) {
            out.send(FileRequest::ConfirmBrowser);
        }
        ui.horizontal_wrapped(|ui| buttons(ui, out, browser));
    });
}

fn places(ui: &mut Ui, out: &mut Output, browser: &Browser) {
    let parent = browser.folder.parent().map(Into::into);
    for (icon, name, folder) in [
        (icons::ARROW_UP, "Up", parent),
        (icons::HOUSE, "Home", std::env::home_dir()),
    ] {
        let button = widgets::button(ui, Look::Plain, (icon, name));
        let button = widgets::named(ui.add_enabled(folder.is_some(), button), name);
        if let Some(folder) = folder.filter(|_| button.clicked()) {
            out.send(FileRequest::EnterFolder(folder));
        }
    }
    let path = browser.folder.display().to_string();
    fonts::add(ui.ctx(), &path);
    ui.add(Label::new(path).truncate());
}

fn buttons(ui: &mut Ui, out: &mut Output, browser: &mut Browser) {
    let label = if browser.purpose.writes() {
        "Save"
    } else {
        "Open"
    };
    if ui.add(widgets::button(ui, Look::Primary, label)).clicked() {
        out.send(FileRequest::ConfirmBrowser);
    }
    let whole_folder = match browser.purpose {
        Purpose::Open => Some("Open this folder as a material"),
        Purpose::FindFile => Some("Look in this folder"),
        _ => None,
    };
    if whole_folder.is_some_and(|label| ui.button(label).clicked()) {
        parts::answer(
            out,
            FileRequest::Use(browser.purpose, vec![browser.folder.clone()]),
        );
    }
    parts::cancel_button(ui, "Cancel");
    ui.checkbox(&mut browser.shows_all_files, "Show all files");
    if browser.is_missing {
        ui.colored_label(theme::colors(ui).error, "There is no such file.");
    }
}

fn entries(ui: &mut Ui, state: &State, out: &mut Output, browser: &mut Browser, columns: usize) {
    let all = browser.entries.clone();
    let is_listed =
        |entry: &&FolderEntry| browser.shows_all_files || browser.purpose.can_use(entry);
    let listed: Vec<_> = all.iter().filter(is_listed).collect();
    let rows: Vec<_> = listed.chunks(columns).collect();

    // Only the rows in sight are laid out, because a folder may hold thousands of files.
    let row_height = Tile::size(TILE_WIDTH, 2).y;
    let area = parts::scrolling_area(ui, 250.0, 380.0)
        .id_salt(&browser.folder)
        .auto_shrink(false);
    area.show_rows(ui, row_height, rows.len(), |ui, range| {
        if rows.is_empty() {
            ui.weak("This folder has no file that can be used here.");
        }
        for row in &rows[range] {
            ui.horizontal(|ui| {
                for entry in *row {
                    ui.push_id(&entry.path, |ui| tile(ui, state, out, browser, entry));
                }
            });
        }
    });
}

fn subject(entry: &FolderEntry) -> Subject {
    Subject::Icon(match entry.kind {
        FileKind::Image => {
            let source = Source::File(entry.path.clone());
            return Subject::Made(ThumbnailId::Image(source, Slot::Color));
        }
        FileKind::Folder => icons::FOLDER,
        FileKind::Mesh => icons::CUBE,
        FileKind::Document => icons::FILE_TEXT,
        FileKind::Archive => icons::FILE_ZIP,
        FileKind::Shader => icons::FILE_CODE,
        FileKind::Other => icons::FILE,
    })
}

fn tile(ui: &mut Ui, state: &State, out: &mut Output, browser: &mut Browser, entry: &FolderEntry) {
    let name = files::name(&entry.path);
    fonts::add(ui.ctx(), &name);
    let was_selected = browser.selected.contains(&entry.path);
    let tile = Tile {
        subject: subject(entry),
        name: &name,
        width: TILE_WIDTH,
        text_rows: 2,
        is_selected: was_selected,
    };
    let response = tile.show(ui, state, out);
    if !response.clicked() {
        return;
    }
    if entry.kind == FileKind::Folder {
        return out.send(FileRequest::EnterFolder(entry.path.clone()));
    }

    let adds_to_selection = browser.purpose == Purpose::Open
        && ui.input(|input| input.modifiers.command || input.modifiers.shift);
    browser
        .selected
        .retain(|other| adds_to_selection && *other != entry.path);
    browser.selected.push(entry.path.clone());
    browser.typed = name;
    // A selected file is opened by a double click, or by Enter while it has the keyboard.
    if was_selected && (response.double_clicked() || response.has_focus()) {
        out.send(FileRequest::ConfirmBrowser);
    }
}
