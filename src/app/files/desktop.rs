//! Uses the desktop's file dialog, clipboard and file manager. The first two can block, so
//! `worker_client/` calls them on a separate thread. Dropped files arrive in `window/input.rs`.

use crate::content::external_programs;
use crate::export::atomic;
use anyhow::{Context, Result, bail};
use image::ImageEncoder;
use std::path::{Path, PathBuf};
use std::process::Stdio;
use std::time::{Duration, Instant};

/// Returns whether the desktop has a file dialog. Windows and macOS always do. Other systems need
/// zenity or the desktop portal.
pub fn has_dialog() -> bool {
    let has = |variable: &str, usual: &str, name: &str| {
        std::env::split_paths(&std::env::var_os(variable).unwrap_or(usual.into()))
            .any(|folder| folder.join(name).exists())
    };
    cfg!(any(windows, target_os = "macos"))
        || has("PATH", "", "zenity")
        || has(
            "XDG_DATA_DIRS",
            "/usr/local/share:/usr/share",
            "dbus-1/services/org.freedesktop.portal.Desktop.service",
        )
}

/// Shows the desktop's dialog and waits until it closes. Returns an empty list if the user
/// cancelled, and `None` if the dialog never opened.
pub fn choose_files(title: &str) -> Option<Vec<PathBuf>> {
    let start = Instant::now();
    let chosen = rfd::FileDialog::new().set_title(title).pick_files();
    // Nobody cancels within half a second, so a quicker return means that no dialog opened.
    chosen.or_else(|| (start.elapsed() > Duration::from_millis(500)).then(Vec::new))
}

/// Returns the files on the clipboard. If it holds an image instead, the image is saved in
/// `folder`, so that figures can refer to it.
pub fn paste(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut clipboard = arboard::Clipboard::new().context("the clipboard cannot be reached")?;
    let listed = clipboard.get().file_list().unwrap_or_default();
    if !listed.is_empty() {
        return Ok(listed
            .iter()
            .map(|path| path.to_string_lossy().trim_end().into())
            .collect());
    }
    if let Ok(image) = clipboard.get_image() {
        let write = |file: &mut dyn std::io::Write| {
            let encoder = image::codecs::png::PngEncoder::new(file);
            Ok(encoder.write_image(
                &image.bytes,
                image.width as u32,
                image.height as u32,
                image::ExtendedColorType::Rgba8,
            )?)
        };
        return Ok(vec![atomic::create_numbered(
            folder, "pasted", "png", write,
        )?]);
    }
    match clipboard.get_text().map(|text| PathBuf::from(text.trim())) {
        Ok(path) if path.exists() => Ok(vec![path]),
        _ => bail!("the clipboard holds no image and no file"),
    }
}

/// Opens a folder in the desktop's file manager.
pub fn show_folder(folder: &Path) -> Result<()> {
    let program = match std::env::consts::OS {
        "windows" => "explorer",
        "macos" => "open",
        _ => "xdg-open",
    };
    let mut command = external_programs::command(program);
    command
        .arg(folder)
        .stdin(Stdio::null())
        .stdout(Stdio::null());
    let mut child = command.spawn().with_context(|| {
        format!(
            "cannot start {program} to show the folder {}",
            folder.display()
        )
    })?;
    // A child process that nobody waits for would stay in the system's table of processes.
    std::thread::spawn(move || child.wait());
    Ok(())
}
