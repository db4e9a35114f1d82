//! Saving a figure as a file of its own, or as a step of a lesson.

use super::atomic;
use crate::content::files;
use crate::figure::lesson::{self, Document};
use crate::figure::{Figure, paths, text};
use anyhow::{Context, Result, ensure};
use std::path::{Path, PathBuf};

/// Under a name that is new in `folder`.
pub fn figure_into(folder: &Path, figure: &Figure) -> Result<PathBuf> {
    atomic::create_numbered(folder, "figure", "toml", |file| {
        Ok(file.write_all(figure.to_toml(folder).as_bytes())?)
    })
}

/// It starts the lesson if there is none.
pub fn add_to_lesson(path: &Path, figure: &Figure) -> Result<()> {
    let folder = paths::folder_of(path);
    let extended = || {
        let bytes = if path.exists() { std::fs::read(path)? } else { Vec::new() };
        let before = Some(text::decode(&bytes)).filter(|text| !text.trim().is_empty());
        let document = before.as_ref().map(|text| Document::from_toml(text, folder)).transpose()?;
        ensure!(
            !matches!(document, Some(Document::Figure(_))),
            "it is a figure and not a lesson; choose another name"
        );
        lesson::with_step(before.as_deref(), files::name(path).trim_end_matches(".toml"), figure, folder)
    };
    let text = extended().with_context(|| format!("cannot add to {}", path.display()))?;
    atomic::replace(path, |file| Ok(file.write_all(text.as_bytes())?))
}
