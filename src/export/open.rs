//! Opening the files that users name: figures, captures and images, told apart by their content.

use super::capture;
use crate::figure::schema::{Key, Scene, Source};
use crate::figure::{Figure, paths, read};
use anyhow::{Context, Result, ensure};
use std::fs::File;
use std::io::Read;
use std::path::Path;

/// No figure is near this size, so a larger file is something else.
const LARGEST_FIGURE: u64 = 1 << 20;

enum Opened {
    Figure(Figure),
    Image,
}

fn identify(path: &Path) -> Result<Opened> {
    let mut start = Vec::new();
    File::open(path)
        .and_then(|file| file.take(LARGEST_FIGURE).read_to_end(&mut start))
        .with_context(|| format!("cannot open {}; check the path", path.display()))?;
    let as_figure = || {
        let text = match capture::figure_text(path) {
            Some(text) => text,
            None if image::guess_format(&start).is_ok() => return Ok(Opened::Image),
            None => read::decode_text(&start),
        };
        ensure!(
            (start.len() as u64) < LARGEST_FIGURE || image::guess_format(&start).is_ok(),
            "it is not a figure, a capture or an image"
        );
        ensure!(!text.contains('\0'), "it is not a figure, a capture or an image");
        Figure::from_toml(&text, paths::folder_of(path)).map(Opened::Figure)
    };
    as_figure().with_context(|| format!("cannot read {}", path.display()))
}

/// A figure or a capture replaces `figure`, and an image becomes its texture.
pub fn files(paths: &[impl AsRef<Path>], mut figure: Option<Figure>) -> Result<Option<Figure>> {
    let mut images = Vec::new();
    for path in paths.iter().map(AsRef::as_ref) {
        match identify(path)? {
            Opened::Figure(opened) => figure = Some(opened),
            Opened::Image => images.push(paths::real(path)),
        }
    }
    for image in images {
        let figure = figure.get_or_insert_with(|| {
            let mut on_a_cube = Figure::default();
            on_a_cube.panes[0].set(Key::Scene, Scene::Cube);
            on_a_cube
        });
        figure.panes.iter_mut().for_each(|pane| pane.set(Key::Texture, Source::File(image.clone())));
    }
    Ok(figure)
}
