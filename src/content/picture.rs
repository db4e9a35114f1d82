//! Finished pixels on the CPU: sRGB codes, multiplied by their alpha.

use crate::figure::Rect;
use anyhow::{Context, Result};
pub use tiny_skia::Pixmap as Picture;

/// A transparent picture.
pub fn blank([width, height]: [u32; 2]) -> Result<Picture> {
    Picture::new(width, height).with_context(|| format!("a picture cannot be {width}x{height}"))
}

/// The bytes of each row of `region`, which must lie inside the picture.
pub fn rows_mut(picture: &mut Picture, region: Rect) -> impl Iterator<Item = &mut [u8]> {
    let stride = 4 * picture.width() as usize;
    let rows =
        picture.data_mut().chunks_exact_mut(stride).skip(region.y as usize).take(region.height as usize);
    rows.map(move |row| &mut row[4 * region.x as usize..4 * region.right() as usize])
}

/// A small picture that lies over the panes, such as a label.
#[derive(Clone, PartialEq)]
pub struct Sprite {
    pub corner: [u32; 2],
    pub picture: Picture,
}

impl Sprite {
    pub fn rect(&self) -> Rect {
        let [x, y] = self.corner;
        Rect { x, y, width: self.picture.width(), height: self.picture.height() }
    }

    pub fn draw_onto(&self, below: &mut Picture) {
        let region = self.rect().intersect(Rect::of_size([below.width(), below.height()]));
        if region.is_empty() {
            return;
        }
        let own_rows = self.picture.data().chunks_exact(4 * self.picture.width() as usize);
        for (row, own_row) in rows_mut(below, region).zip(own_rows) {
            for (pixel, own) in row.chunks_exact_mut(4).zip(own_row.chunks_exact(4)) {
                let showing = 255 - u32::from(own[3]);
                for (channel, own) in pixel.iter_mut().zip(own) {
                    *channel = own.saturating_add(((u32::from(*channel) * showing + 127) / 255) as u8);
                }
            }
        }
    }
}
