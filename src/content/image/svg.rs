//! Reads an SVG drawing, and rasterizes it with the `resvg` crate so that it can be a texture.
//!
//! A drawing has no fixed resolution, so we choose one that looks sharp without using too much
//! memory. A drawing that links to another image is rejected, and the link is never followed.

use super::raster::divide_by_alpha;
use super::{limits, svg_shapes};
use crate::content::background;
use crate::content::canvas::fonts::{self, Face};
use crate::content::job::JobContext;
use crate::figure::text;
use anyhow::{Context, Result, anyhow, bail};
use image::{DynamicImage, RgbaImage};
use resvg::usvg::{Options, Tree};
use std::io::Read;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use tiny_skia::{Pixmap, Transform};

/// The range of the image's longer side, in pixels.
const MIN_LONGER_SIDE: f32 = 1024.0;
pub const MAX_LONGER_SIDE: f32 = 4096.0;

const DEFAULT_FONT: &str = "Noto Sans";

pub fn is_svg(first_bytes: &[u8]) -> bool {
    let start = text::decode(&first_bytes[..first_bytes.len().min(4096)]);
    // A web page may contain an `<svg>` element too.
    start.trim_start().starts_with('<') && start.contains("<svg") && !start.contains("<html")
}

pub fn read(job: &JobContext, mut data: impl Read) -> Result<DynamicImage> {
    let mut bytes = Vec::new();
    data.read_to_end(&mut bytes)?;
    let _turn = Turn::wait();
    rasterize(job, &parse(&text::decode(&bytes))?)
}

/// The right to work on one drawing. A single shape can keep `resvg` busy for minutes, even after
/// its task has been cancelled. Few drawings get a turn at once, so that such tasks cannot fill the
/// memory, or use up the room that `background.rs` has for all other work.
struct Turn;

static TURNS_TAKEN: AtomicUsize = AtomicUsize::new(0);

impl Turn {
    fn wait() -> Self {
        const MAX_TURNS: usize = 3;
        let take = |taken| (taken < MAX_TURNS).then_some(taken + 1);
        while TURNS_TAKEN.fetch_update(SeqCst, SeqCst, take).is_err() {
            background::stop_if_cancelled();
            std::thread::sleep(background::POLL_INTERVAL);
        }
        Self
    }
}

impl Drop for Turn {
    fn drop(&mut self) {
        TURNS_TAKEN.fetch_sub(1, SeqCst);
    }
}

fn parse(source: &str) -> Result<Tree> {
    let first_link = OnceLock::new();
    let mut options = Options {
        font_family: DEFAULT_FONT.into(),
        ..Options::default()
    };
    // Load no linked image, but remember the start of the first link for the error message.
    options.image_href_resolver.resolve_string = Box::new(|link, _| {
        first_link.get_or_init(|| link.chars().take(80).collect::<String>());
        None
    });
    // Loading the system's fonts is slow, so skip it if the drawing cannot have any text.
    if source.contains("text") {
        load_fonts(&mut options);
    }

    let tree = Tree::from_str(source, &options)
        .map_err(|cause| anyhow!("it is not valid SVG: {cause}"))?;
    if let Some(link) = first_link.get() {
        bail!(
            "it links to the picture {link}; embed that picture in the SVG file, or convert the \
             drawing to PNG"
        );
    }
    Ok(tree)
}

fn load_fonts(options: &mut Options) {
    let database = options.fontdb_mut();
    for face in [Face::Regular, Face::Bold] {
        for font in fonts::bundled(face) {
            database.load_font_data(font.data.to_vec());
        }
    }
    database.load_system_fonts();
    // `resvg` also uses the serif family in place of any font that is missing.
    database.set_serif_family(DEFAULT_FONT);
    database.set_sans_serif_family(DEFAULT_FONT);
}

/// Returns the power of two nearest to 1 that scales `longer_side` into the allowed range.
fn scale_for(longer_side: f32) -> f32 {
    let min_exponent = (MIN_LONGER_SIDE / longer_side).log2().ceil();
    let max_exponent = (MAX_LONGER_SIDE / longer_side).log2().floor();
    min_exponent.max(0.0).min(max_exponent).exp2()
}

fn rasterize(job: &JobContext, tree: &Tree) -> Result<DynamicImage> {
    let drawing_width = tree.size().width();
    let drawing_height = tree.size().height();
    let scale = scale_for(drawing_width.max(drawing_height));
    let [width, height] =
        [drawing_width, drawing_height].map(|side| (side * scale).round().max(1.0) as u32);
    limits::check_size([width, height], 1)?;

    let mut pixmap = Pixmap::new(width, height).context("it is too large")?;
    let pixels_from_drawing =
        Transform::from_scale(width as f32 / drawing_width, height as f32 / drawing_height);
    svg_shapes::draw(job, tree, pixels_from_drawing, &mut pixmap.as_mut());

    let mut image = RgbaImage::from_raw(width, height, pixmap.take())
        .context("it is too large")?
        .into();
    // A `Pixmap` has premultiplied alpha.
    divide_by_alpha(&mut image);
    Ok(image)
}
