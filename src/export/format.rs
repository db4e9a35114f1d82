//! The formats that a figure or a lesson can be exported in, and how a path chooses one.
//!
//! The command line, the window's Export dialog and the lists of extensions in messages all come
//! from [`Format`]. To add a format, add a variant. The compiler then asks for its descriptor here,
//! and for the code that saves it in `figure_export.rs` or `lesson_export.rs`.

use super::frame_names::FrameNames;
use crate::figure::{UsageError, paths};
use std::path::Path;

/// Declares [`Format`] together with the list of its variants, so that the list cannot miss one.
macro_rules! formats {
    ($($(#[$doc:meta])* $variant:ident,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
        pub enum Format {
            $($(#[$doc])* $variant,)*
        }

        impl Format {
            const ALL: &[Self] = &[$(Self::$variant),*];
        }
    };
}

// The dialog and messages list the formats in this order. If two formats share an extension and both
// would do, the earlier one is chosen.
formats! {
    Png,
    Svg,
    Mp4,
    Gif,
    /// An animated PNG.
    Apng,
    /// One PNG for each frame of an animation.
    NumberedPngs,
    PowerPoint,
    Pdf,
    /// A folder with a web page, a Beamer (LaTeX) file and one PNG for each step.
    WebPage,
    /// A lesson's TOML with every file that it uses.
    Zip,
}

/// The facts about one format.
pub struct Descriptor {
    /// The name that the Export dialog and error messages show.
    pub name: &'static str,
    /// The extensions that choose the format, without their dots. The usual one is first. A format
    /// that consists of several files has none.
    pub extensions: &'static [&'static str],
    pub content: Content,
}

/// What a format holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Content {
    /// One picture of a figure.
    Still,
    /// A figure in motion, at up to `max_fps` frames per second.
    Animation {
        max_fps: f64,
    },
    Lesson,
}

impl Format {
    pub fn descriptor(self) -> Descriptor {
        const ANIMATION: Content = Content::Animation { max_fps: 240.0 };
        // Browsers slow a GIF down if it has more than 50 frames per second.
        const GIF_ANIMATION: Content = Content::Animation { max_fps: 50.0 };

        let describe = |name, extensions: &'static [&'static str], content| Descriptor {
            name,
            extensions,
            content,
        };
        match self {
            Self::Png => describe("Picture", &["png"], Content::Still),
            Self::Svg => describe("Vector picture", &["svg"], Content::Still),
            Self::Mp4 => describe("Video", &["mp4"], ANIMATION),
            Self::Gif => describe("Looping GIF", &["gif"], GIF_ANIMATION),
            Self::Apng => describe("Animated PNG", &["apng", "png"], ANIMATION),
            Self::NumberedPngs => describe("Numbered PNGs", &[], ANIMATION),
            Self::PowerPoint => describe("PowerPoint", &["pptx"], Content::Lesson),
            Self::Pdf => describe("PDF", &["pdf"], Content::Lesson),
            Self::WebPage => describe("Web page and Beamer", &[], Content::Lesson),
            Self::Zip => describe("Zip with all its files", &["zip"], Content::Lesson),
        }
    }

    /// Returns the usual extension with its dot, or an empty string if the format has none.
    pub fn dotted_extension(self) -> String {
        match self.descriptor().extensions.first() {
            Some(extension) => format!(".{extension}"),
            None => String::new(),
        }
    }

    /// Returns the most frames per second, or `None` if the format does not hold an animation.
    pub fn max_fps(self) -> Option<f64> {
        match self.descriptor().content {
            Content::Animation { max_fps } => Some(max_fps),
            Content::Still | Content::Lesson => None,
        }
    }

    fn holds_lesson(self) -> bool {
        self.descriptor().content == Content::Lesson
    }

    /// Returns the formats that hold a figure, still or moving, in a single file.
    pub fn figure_formats() -> impl Iterator<Item = Self> {
        let formats = Self::ALL.iter().copied();
        formats
            .filter(|format| !format.holds_lesson() && !format.descriptor().extensions.is_empty())
    }

    pub fn animation_formats() -> impl Iterator<Item = Self> {
        let formats = Self::ALL.iter().copied();
        formats.filter(|format| format.max_fps().is_some())
    }

    pub fn lesson_formats() -> impl Iterator<Item = Self> {
        let formats = Self::ALL.iter().copied();
        formats.filter(|format| format.holds_lesson())
    }

    /// Lists the extensions of `formats` for a message, as in ".pptx, .pdf or .zip".
    pub fn list_extensions(formats: impl Iterator<Item = Self>) -> String {
        let mut extensions = Vec::new();
        for extension in formats.flat_map(|format| format.descriptor().extensions) {
            let dotted = format!(".{extension}");
            if !extensions.contains(&dotted) {
                extensions.push(dotted);
            }
        }

        let last = extensions.pop().unwrap_or_default();
        if extensions.is_empty() {
            last
        } else {
            format!("{} or {last}", extensions.join(", "))
        }
    }

    /// Chooses the format for a figure when the user has not given a number of frames. A path with
    /// no extension gets a PNG.
    pub fn for_figure(path: &Path) -> Result<Self, UsageError> {
        match Self::find_by_extension(Self::figure_formats(), path) {
            Some(format) => Ok(format),
            // Saving refuses a folder, and gives a better reason than its extension.
            None if paths::lowercase_extension(path).is_empty() || path.is_dir() => Ok(Self::Png),
            None => Err(UsageError(format!(
                "cannot tell from the name {} how to save a figure; end the name with {}",
                path.display(),
                Self::list_extensions(Self::figure_formats())
            ))),
        }
    }

    /// Chooses the format for a figure when the user has given a number of frames. A path with no
    /// extension is taken to be a folder.
    pub fn for_animation(path: &Path) -> Result<Self, UsageError> {
        let is_folder = path.is_dir() || path.extension().is_none();
        if is_folder || FrameNames::from_pattern(path).is_some() {
            return Ok(Self::NumberedPngs);
        }
        Self::find_by_extension(Self::animation_formats(), path).ok_or_else(|| {
            UsageError(format!(
                "cannot tell from the name {} how to save an animation; end the name with {}, or \
                 give a folder or a name such as frame-%04d.png",
                path.display(),
                Self::list_extensions(Self::animation_formats())
            ))
        })
    }

    /// Chooses the format for a lesson. A path with any other extension, or with none, is taken to
    /// be the folder for a web page.
    pub fn for_lesson(path: &Path) -> Self {
        Self::find_by_extension(Self::lesson_formats(), path).unwrap_or(Self::WebPage)
    }

    /// Returns a warning if a lesson's export to `path` makes a folder, although the name looks
    /// like that of a file.
    pub fn warning_about_folder_name(path: &Path) -> Option<String> {
        let ends_with_slash = path.to_string_lossy().ends_with(std::path::is_separator);
        if Self::for_lesson(path) != Self::WebPage || ends_with_slash {
            return None;
        }
        let name_with = |extension| path.with_extension(extension).display().to_string();
        let extension = paths::lowercase_extension(path);
        // A folder may well be called `week.3` or `lecture.notes`.
        let looks_like_extension = (2..=4).contains(&extension.len())
            && extension.starts_with(|c: char| c.is_ascii_alphabetic());
        let advice = match extension.as_str() {
            "ppt" | "pps" | "ppsx" | "pptm" | "odp" | "key" => {
                format!("for PowerPoint, use the name {}", name_with("pptx"))
            }
            "html" | "htm" => "the web page is index.html in that folder".into(),
            "tex" => "the Beamer file is slides.tex in that folder".into(),
            "toml" | "tar" | "gz" | "tgz" | "7z" | "rar" => {
                format!(
                    "for the lesson and its files, use the name {}",
                    name_with("zip")
                )
            }
            _ if Self::find_by_extension(Self::figure_formats(), path).is_some() => {
                "for one picture or video, export the view or use `texelscope render`".into()
            }
            _ if looks_like_extension && !path.is_dir() => format!(
                "for a single file, end the name with {}",
                Self::list_extensions(Self::lesson_formats())
            ),
            _ => return None,
        };
        Some(format!(
            "{} is taken as the name of a folder; {advice}",
            path.display()
        ))
    }

    /// Returns whether `path` has one of this format's extensions.
    pub fn is_chosen_by(self, path: &Path) -> bool {
        let extension = paths::lowercase_extension(path);
        self.descriptor().extensions.contains(&extension.as_str())
    }

    fn find_by_extension(mut formats: impl Iterator<Item = Self>, path: &Path) -> Option<Self> {
        formats.find(|format| format.is_chosen_by(path))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_extension_that_a_menu_offers_chooses_its_format() {
        for format in Format::figure_formats() {
            let name = format!("out{}", format.dotted_extension());
            assert_eq!(Format::for_figure(Path::new(&name)).unwrap(), format);
        }
        for format in Format::lesson_formats() {
            let name = format!("out{}", format.dotted_extension());
            assert_eq!(Format::for_lesson(Path::new(&name)), format);
        }
    }

    #[test]
    fn a_number_of_frames_changes_what_some_names_mean() {
        for (name, without_frames, with_frames) in [
            ("out.PNG", Some(Format::Png), Some(Format::Apng)),
            ("out", Some(Format::Png), Some(Format::NumberedPngs)),
            ("f-%04d.png", Some(Format::Png), Some(Format::NumberedPngs)),
            ("f-###.png", Some(Format::Png), Some(Format::NumberedPngs)),
            ("f-%04d.gif", Some(Format::Gif), Some(Format::Gif)),
            ("out.svg", Some(Format::Svg), None),
            ("out.pdf", None, None),
        ] {
            let path = Path::new(name);
            assert_eq!(Format::for_figure(path).ok(), without_frames, "{name}");
            assert_eq!(Format::for_animation(path).ok(), with_frames, "{name}");
        }
    }
}
