//! Where each pane goes in the picture.

use super::Figure;
use super::schema::Layout;
use glam::{UVec2, Vec2};

/// A rectangle of pixels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Rect {
    pub x: u32,
    pub y: u32,
    pub width: u32,
    pub height: u32,
}

impl Rect {
    pub fn of_size([width, height]: [u32; 2]) -> Self {
        Self { x: 0, y: 0, width, height }
    }

    pub fn at(corner: UVec2, [width, height]: [u32; 2]) -> Self {
        Self { x: corner.x, y: corner.y, width, height }
    }

    pub fn corner(self) -> UVec2 {
        UVec2::new(self.x, self.y)
    }

    pub fn contains(self, point: UVec2) -> bool {
        !self.intersect(Self::at(point, [1, 1])).is_empty()
    }

    pub fn between([left, top]: [u32; 2], [right, bottom]: [u32; 2]) -> Self {
        Self { x: left, y: top, width: right.saturating_sub(left), height: bottom.saturating_sub(top) }
    }

    pub fn size(self) -> [u32; 2] {
        [self.width, self.height]
    }

    pub fn right(self) -> u32 {
        self.x + self.width
    }

    pub fn bottom(self) -> u32 {
        self.y + self.height
    }

    pub fn is_empty(self) -> bool {
        self.width == 0 || self.height == 0
    }

    pub fn intersect(self, other: Self) -> Self {
        Self::between(
            [self.x.max(other.x), self.y.max(other.y)],
            [self.right().min(other.right()), self.bottom().min(other.bottom())],
        )
    }

    pub fn scaled(self, factor: u32) -> Self {
        Self::at(self.corner() * factor, self.size().map(|side| side * factor))
    }

    /// Cuts the rectangle into pieces of at most this size.
    pub fn tiles(self, [width, height]: [u32; 2]) -> impl Iterator<Item = Self> {
        let columns = move |y| {
            (self.x..self.right()).step_by(width as usize).map(move |x| Self { x, y, width, height })
        };
        (self.y..self.bottom())
            .step_by(height as usize)
            .flat_map(columns)
            .map(move |tile| tile.intersect(self))
    }

    /// The same pixels, counted from the corner of `outer`, which holds them.
    pub fn within(self, outer: Self) -> Self {
        Self { x: self.x - outer.x, y: self.y - outer.y, ..self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Placement {
    /// The rectangle that the camera's view fills.
    pub view: Rect,
    /// The part of it that this pane shows. In a tiny picture it may be empty.
    pub shown: Rect,
}

/// A place in one pane's view, which stays put when the picture's size changes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spot {
    pub pane: usize,
    /// Fractions of the view's width and height.
    pub at: Vec2,
}

impl Spot {
    /// Its pixel in a view of this size.
    pub fn pixel(self, size: [u32; 2]) -> UVec2 {
        (self.at * UVec2::from(size).as_vec2()).as_uvec2().min(UVec2::from(size).saturating_sub(UVec2::ONE))
    }
}

impl Figure {
    /// What a pixel of the picture shows, unless it lies outside every pane.
    pub fn spot(&self, size: [u32; 2], pixel: UVec2) -> Option<Spot> {
        let (pane, Placement { view, .. }) =
            self.placements(size).into_iter().enumerate().find(|(_, pane)| pane.shown.contains(pixel))?;
        Some(Spot {
            pane,
            at: ((pixel - view.corner()).as_vec2() + 0.5) / UVec2::from(view.size()).as_vec2(),
        })
    }

    /// The dividers of the split layout, as rising fractions of the width.
    pub fn divider_fractions(&self) -> Vec<f32> {
        let count = self.panes.len();
        if self.dividers.len() + 1 == count {
            self.dividers.clone()
        } else {
            (1..count).map(|index| index as f32 / count as f32).collect()
        }
    }

    pub fn placements(&self, size: [u32; 2]) -> Vec<Placement> {
        let [width, height] = size;
        let count = self.panes.len() as u32;
        let columns = match self.layout {
            Layout::Split => {
                let inner = self.divider_fractions().into_iter().map(|at| (at * width as f32).round() as u32);
                let edges: Vec<_> = [0].into_iter().chain(inner).chain([width]).collect();
                let strip = |edge: &[u32]| Placement {
                    view: Rect::of_size(size),
                    shown: Rect::between([edge[0], 0], [edge[1], height]),
                };
                return edges.windows(2).map(strip).collect();
            }
            Layout::Columns => count,
            Layout::Grid => (count as f32).sqrt().ceil() as u32,
        };
        let rows = count.div_ceil(columns);
        let cell = |index: u32| {
            let corner = |column: u32, row: u32| [column * width / columns, row * height / rows];
            let (column, row) = (index % columns, index / columns);
            let view = Rect::between(corner(column, row), corner(column + 1, row + 1));
            Placement { view, shown: view }
        };
        (0..count).map(cell).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn panes_never_overlap_and_rows_leave_no_gap() {
        for layout in [Layout::Split, Layout::Columns, Layout::Grid] {
            for count in 1..=9 {
                let mut figure = Figure { layout, ..Figure::default() };
                figure.set_pane_count(count);
                let placed = figure.placements([101, 67]);
                let covering =
                    |x, y| placed.iter().filter(|pane| pane.shown.contains(UVec2::new(x, y))).count();
                assert!((0..101).all(|x| covering(x, 0) == 1 && (0..67).all(|y| covering(x, y) <= 1)));
            }
        }
    }
}
