//! The ways in which files reach the window: dropped, chosen in a dialog, or pasted.

use crate::export::atomic;
use anyhow::{Context, Result, bail};
use image::ImageEncoder;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

/// Blocks until the dialog closes.
pub fn ask() -> Result<Vec<PathBuf>> {
    let start = Instant::now();
    let chosen =
        rfd::FileDialog::new().set_title("Open images, a mesh, a figure, a lesson or a filter").pick_files();
    // Nobody cancels that fast: the desktop has no dialog to show.
    if chosen.is_none() && start.elapsed() < Duration::from_millis(300) {
        bail!(
            "no file dialog is installed; install zenity, drop the files on the window, or type a path in the panel"
        );
    }
    Ok(chosen.unwrap_or_default())
}

/// The files that were copied, or else a copied image, which is saved in `folder` so that figures
/// can refer to it.
pub fn paste(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut clipboard = arboard::Clipboard::new().context("the clipboard cannot be reached")?;
    let listed = clipboard.get().file_list().unwrap_or_default();
    if !listed.is_empty() {
        return Ok(listed.iter().map(|path| path.to_string_lossy().trim_end().into()).collect());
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
        return Ok(vec![atomic::create_numbered(folder, "pasted", "png", write)?]);
    }
    match clipboard.get_text().map(|text| PathBuf::from(text.trim())) {
        Ok(path) if path.exists() => Ok(vec![path]),
        _ => bail!("the clipboard holds no image and no file"),
    }
}
