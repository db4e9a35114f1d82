//! Reads folders for the built-in file dialog, and works out what the user has chosen in it.
//! `panels/dialogs/browser.rs` draws the dialog.

use crate::app::state::State;
use crate::app::state::dialog::{Browser, Dialog, FolderEntry, Purpose};
use crate::app::state::export_options::ExportSubject;
use crate::app::state::interface::FocusTarget;
use crate::app::state::requests::FileRequest;
use crate::content::files;
use crate::figure::paths;
use crate::import::file_kind::FileKind;
use std::path::{Path, PathBuf};

/// Opens the dialog, with `name` as the suggested file name.
pub fn open(state: &mut State, purpose: Purpose, name: String) {
    let folder = paths::canonical(&state.suggested_folder());
    let browser = Browser {
        purpose,
        title: state.jobs.missing.dialog_title(purpose),
        entries: list(&folder).into(),
        folder,
        shows_all_files: false,
        typed: name,
        is_missing: false,
        selected: Vec::new(),
    };
    state.jobs.thumbnails.forget_files();
    state.interface.open_dialog(Dialog::Browser(browser));
}

pub fn enter(state: &mut State, folder: &Path) {
    if let Some(Dialog::Browser(browser)) = &mut state.interface.dialog {
        browser.folder = paths::canonical(folder);
        browser.entries = list(&browser.folder).into();
        browser.selected.clear();
        if !browser.purpose.writes() {
            browser.typed.clear();
        }
        state.interface.focus_request = Some(FocusTarget::DialogField);
    }
}

/// Uses the files that the user has selected or typed. If they typed a folder, this enters it.
pub fn confirm(state: &mut State) {
    let Some(Dialog::Browser(browser)) = &mut state.interface.dialog else {
        return;
    };
    state.interface.focus_request = Some(FocusTarget::DialogField);
    let purpose = browser.purpose;
    let typed = browser.typed.trim().trim_matches(['"', '\'']);
    if browser.selected.len() > 1 || typed.is_empty() {
        let selected = browser.selected.clone();
        return finish(state, purpose, selected);
    }

    let path = if purpose.writes() {
        paths::resolve_literally(typed, &browser.folder)
    } else {
        paths::resolve(typed, &browser.folder)
    };
    // A lesson that is exported as a web page is a folder, so a folder can be the answer there.
    let may_be_folder =
        purpose == Purpose::Export(ExportSubject::Lesson) && !typed.ends_with(['/', '\\']);
    if !purpose.writes() && !path.exists() {
        browser.is_missing = true;
    } else if path.is_dir() && !may_be_folder {
        browser.typed.clear();
        enter(state, &path);
    } else {
        finish(state, purpose, vec![path]);
    }
}

fn finish(state: &mut State, purpose: Purpose, files: Vec<PathBuf>) {
    if !files.is_empty() {
        state.interface.dialog = None;
        state.apply(FileRequest::Use(purpose, files));
    }
}

/// Returns a folder's entries, with its subfolders first. Hidden entries are left out.
fn list(folder: &Path) -> Vec<FolderEntry> {
    let mut entries = Vec::new();
    for entry in folder.read_dir().into_iter().flatten().flatten() {
        let path = entry.path();
        let kind = if path.is_dir() {
            FileKind::Folder
        } else if path.is_file() {
            FileKind::from_name(&path)
        } else {
            FileKind::Other
        };
        if !files::name(&path).starts_with('.') {
            entries.push(FolderEntry { path, kind });
        }
    }
    entries.sort_by_cached_key(|entry| {
        let name = files::name(&entry.path).to_lowercase();
        (entry.kind != FileKind::Folder, name)
    });
    entries
}
