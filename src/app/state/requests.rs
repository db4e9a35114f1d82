//! Requests for work that needs the disk, the desktop or the GPU. A command only adds a request to
//! the state, and the window carries it out straight afterwards. That keeps commands testable.

use super::dialog::Purpose;
use crate::export::consent::Consent;
use std::path::PathBuf;

/// Work that `files/` does at once, on the window's own thread.
#[derive(Clone, Debug, PartialEq)]
pub enum FileRequest {
    /// Opens the built-in file dialog, with a suggested file name.
    Browse(Purpose, String),
    /// Shows another folder in that dialog.
    EnterFolder(PathBuf),
    /// Acts on the name or the files that the user has chosen in that dialog.
    ConfirmBrowser,
    /// Acts on chosen files, and asks first if that would replace a file.
    Use(Purpose, Vec<PathBuf>),
    /// Writes a file that the user has agreed to replace.
    Replace(Purpose, PathBuf),
    SaveLesson,
    SaveLessonAs,
    /// Adds the figure on screen to the end of the lesson, and saves that.
    AppendToLessonFile,
    /// Discards the window's version of the lesson, and loads the one in this file.
    RevertLesson(PathBuf),
    /// Opens the work that an earlier run left unsaved.
    RestoreWork,
    DiscardWork,
    /// Asks where a missing file is. `None` stands for the first missing file.
    FindMissingFile(Option<PathBuf>),
    /// Opens the folder of a file in the desktop's file manager.
    ShowInFolder(PathBuf),
}

/// Work that `worker_client/` passes to another thread.
#[derive(Clone, Debug, PartialEq)]
pub enum BackgroundRequest {
    Capture(Output),
    ExportView(PathBuf),
    ExportLesson(PathBuf, Consent),
    /// Asks for files, with the desktop's file dialog if it has one.
    ChooseFiles(Purpose),
    Paste,
    Open(Vec<PathBuf>),
}

/// What a capture makes of the figure on screen.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Output {
    Png,
    Clipboard,
    /// The figure's TOML file, with no picture.
    Figure,
}

/// When the user wants to quit. `files/quitting.rs` acts on the request.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum QuitRequest {
    /// Now, unless something would be lost.
    Now,
    /// Once the export has succeeded.
    AfterExport,
    /// Once the dialogs of saving have been answered, and everything is saved.
    AfterSaving,
    /// Now, because the user has agreed to lose their unsaved work.
    WithoutSaving,
}
