//! Guesses from a file's name what the file holds, so that the file dialog can list only the files
//! that are worth opening. Opening a file does not rely on this guess: it looks at the content.

use crate::content::model;
use crate::figure::paths;
use image::ImageFormat;
use std::path::Path;

/// The extensions of the image formats that we decode without the `image` crate.
const OTHER_IMAGE_EXTENSIONS: [&str; 4] = ["dds", "ktx2", "pfm", "svg"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileKind {
    Folder,
    Image,
    Mesh,
    /// A figure, a lesson, or a PDF of slides.
    Document,
    Archive,
    Shader,
    Other,
}

impl FileKind {
    /// Returns the kind that a file's extension suggests. The result is never [`Self::Folder`].
    pub fn from_name(path: &Path) -> Self {
        let extension = paths::lowercase_extension(path);
        let is_common_image =
            ImageFormat::from_extension(&extension).is_some_and(|format| format.reading_enabled());
        match extension.as_str() {
            "toml" | "pdf" => Self::Document,
            "zip" => Self::Archive,
            name if is_common_image || OTHER_IMAGE_EXTENSIONS.contains(&name) => Self::Image,
            name if model::EXTENSIONS.iter().any(|(known, _)| *known == name) => Self::Mesh,
            _ if paths::is_shader(path) => Self::Shader,
            _ => Self::Other,
        }
    }
}
