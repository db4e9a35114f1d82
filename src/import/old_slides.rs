//! Makes a lesson from slides that another program has made: a PDF, or a folder with a picture of
//! each slide. Every slide becomes a step that shows it as its `image`.

use crate::content::job::JobContext;
use crate::content::{files, image, slide_image};
use crate::figure::lesson::{Lesson, Step};
use crate::figure::slide_content::SlideImage;
use crate::figure::{Figure, paths};
use anyhow::{Result, ensure};
use std::path::{Path, PathBuf};

const MAX_SLIDES: usize = 999;

pub fn from_pdf(job: &JobContext, path: &Path) -> Result<Lesson> {
    let count = slide_image::count_pdf_pages(job, path)?;
    ensure!(
        count <= MAX_SLIDES,
        "cannot read {}: it has {count} pages, and a lesson can be made of at most {MAX_SLIDES}",
        path.display()
    );
    Ok(lesson_of(
        path,
        (1..=count as u32).map(|page| (path.into(), page)),
    ))
}

/// Returns a lesson if the images among `all_files` look like slides. They do if they lie in one
/// folder, have the shape of a screen, and have names that differ only in a number, such as
/// `Slide1.png` and `Slide2.png`. The tiles of a texture and the faces of a cube are square.
pub fn from_pictures(job: &JobContext, folder: &Path, all_files: &[PathBuf]) -> Option<Lesson> {
    const SCREEN_SHAPES: std::ops::Range<f32> = 1.2..1.9;

    let is_image = |file: &&PathBuf| image::is_image(&files::peek(file, image::SIGNATURE_BYTES));
    let pictures = all_files.iter().filter(is_image);
    let mut slides: Vec<_> = pictures
        .map(|file| Some((split_number(file)?, file)))
        .collect::<Option<_>>()?;
    slides.sort();
    let [((first_name, _), _), .., ((last_name, last_number), _)] = &slides[..] else {
        return None;
    };
    let has_screen_shape = |file: &Path| {
        let size = image::stated_size(&job.with_new_watcher(), file);
        size.is_ok_and(|[width, height]| SCREEN_SHAPES.contains(&(width as f32 / height as f32)))
    };
    let are_slides = first_name == last_name
        && *last_number <= MAX_SLIDES
        && slides.iter().all(|(_, file)| has_screen_shape(file));
    are_slides.then(|| {
        lesson_of(
            folder,
            slides.iter().map(|(_, file)| (paths::canonical(file), 1)),
        )
    })
}

/// Splits the path `a/Slide12.png` into `a/Slide` and 12.
fn split_number(file: &Path) -> Option<(String, usize)> {
    let without_extension = file.with_extension("").to_string_lossy().into_owned();
    let name = without_extension.trim_end_matches(|c: char| c.is_ascii_digit());
    Some((name.into(), without_extension[name.len()..].parse().ok()?))
}

/// `pages` has the file and the page number of each step.
fn lesson_of(source: &Path, pages: impl Iterator<Item = (PathBuf, u32)>) -> Lesson {
    let step = |(path, page)| {
        let mut figure = Figure::default();
        figure.slide.image = Some(SlideImage {
            path,
            page,
            size: None,
        });
        Step {
            figure,
            preset: None,
        }
    };
    Lesson {
        title: source
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .into(),
        steps: pages.map(step).collect(),
        ..Lesson::default()
    }
}
