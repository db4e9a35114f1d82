//! Divides the main window between the picture and the panels.
//!
//! The worker needs the picture's size before any panel is drawn, so every panel gets its size from
//! here. Lengths are in egui's points, unless a comment says that they are in pixels.

use super::State;
use super::tools::Tool;
use crate::explain::sizes::{CAPTION_HEIGHT_FRACTION, legible_font_size};
use crate::figure::Rect;
use glam::{UVec2, Vec2, vec2};

pub const MENU_BAR_HEIGHT: f32 = 28.0;
pub const TOOLBAR_HEIGHT: f32 = 44.0;
pub const STATUS_BAR_HEIGHT: f32 = 30.0;
const BARS_HEIGHT: f32 = MENU_BAR_HEIGHT + TOOLBAR_HEIGHT + STATUS_BAR_HEIGHT;
const OUTLINE_WIDTH: f32 = 232.0;
const SIDE_PANEL_WIDTH: f32 = 312.0;
/// The gap between the picture and the panels.
const MARGIN: f32 = 12.0;

/// A window that is smaller than this shows only the picture.
pub const MIN_WINDOW_FOR_CONTROLS: Vec2 = vec2(640.0, 400.0);
/// Unless the user has chosen otherwise, a window that is narrower than this has no outline.
const MIN_WINDOW_WIDTH_FOR_OUTLINE: f32 = 1200.0;
/// The outline gives way if it would leave less than this width for the picture.
const MIN_PICTURE_WIDTH: f32 = 300.0;

/// The width of a line of 100 characters with its number, in multiples of the font size.
const CODE_LINE_WIDTH: f32 = 66.0;

/// The size of each part of the window. A part that is hidden has a size of 0.
#[derive(Clone, Copy, Debug)]
pub struct Regions {
    /// Whether the menu bar, the toolbar and the status bar are shown.
    pub has_controls: bool,
    pub outline_width: f32,
    /// The width of the side panel, which may be showing the code.
    pub side_width: f32,
    /// The height of the step's text, or of the fields that edit it.
    pub text_height: f32,
    /// The height of the caption that the audience sees.
    pub caption_height: f32,
    /// The picture's rectangle, in pixels.
    pub picture: Rect,
}

/// Returns the largest rectangle with the aspect ratio of `shape` that fits in `area`, centred
/// there.
pub fn fit_inside(shape: [u32; 2], area: Rect) -> Rect {
    let shape = UVec2::from(shape).max(UVec2::ONE).as_vec2();
    let available = UVec2::from(area.size()).max(UVec2::ONE);
    let scale = (available.as_vec2() / shape).min_element();
    let size = (shape * scale).round().as_uvec2();
    let size = size.clamp(UVec2::ONE, available);
    Rect::from_corner_and_size(area.top_left() + (available - size) / 2, size.into())
}

impl State {
    pub fn regions(&self) -> Regions {
        let window = self.interface.window.points();
        let has_controls = self.has_room_for_controls() && self.wants_controls();
        let side_width = self.side_width(has_controls);
        let has_outline = has_controls
            && self.wants_outline()
            && window.x - side_width - OUTLINE_WIDTH >= MIN_PICTURE_WIDTH;

        let mut regions = Regions {
            has_controls,
            outline_width: if has_outline { OUTLINE_WIDTH } else { 0.0 },
            side_width,
            text_height: 0.0,
            caption_height: if has_controls {
                0.0
            } else {
                self.caption_height()
            },
            picture: Rect::default(),
        };
        if has_controls {
            let taken = vec2(regions.outline_width + side_width, BARS_HEIGHT);
            regions.text_height = self.text_height(window - taken - 2.0 * MARGIN);
        }
        regions.picture = self.picture_rect(&regions);
        regions
    }

    /// Returns the picture's width and height, in pixels.
    pub fn picture_size(&self) -> [u32; 2] {
        self.regions().picture.size()
    }

    /// Returns whether the window is large enough for the controls. They never appear on the
    /// audience's screen while the presenter's window is open.
    pub fn has_room_for_controls(&self) -> bool {
        let window = self.interface.window.points();
        window.cmpge(MIN_WINDOW_FOR_CONTROLS).all() && !self.presentation.has_presenter()
    }

    fn wants_controls(&self) -> bool {
        if self.document.is_presenting() {
            self.presentation.shows_controls
        } else {
            !self.interface.hides_controls
        }
    }

    pub fn set_controls_shown(&mut self, is_shown: bool) {
        if self.document.is_presenting() {
            self.presentation.shows_controls = is_shown;
        } else {
            self.interface.hides_controls = !is_shown;
        }
    }

    fn wants_outline(&self) -> bool {
        let is_wide = self.interface.window.points().x >= MIN_WINDOW_WIDTH_FOR_OUTLINE;
        let suits_task = self.is_editing() || is_wide && self.interface.code_view.is_none();
        let chosen = self.interface.preferences.shows_outline;
        chosen.unwrap_or(suits_task)
    }

    fn side_width(&self, has_controls: bool) -> f32 {
        if self.interface.code_view.is_none() {
            let is_shown = has_controls && !self.interface.preferences.hides_side_panel;
            return if is_shown { SIDE_PANEL_WIDTH } else { 0.0 };
        }

        // A whole line of code fits, unless that would leave too little of the picture.
        let max_fraction = if self.uses_tool(Tool::Inspector) {
            0.5
        } else if self.document.is_presenting() {
            0.8
        } else {
            0.68
        };
        let window_width = self.interface.window.points().x;
        let width = CODE_LINE_WIDTH * self.code_font_size();
        width
            .clamp(0.4 * window_width, max_fraction * window_width)
            .floor()
    }

    /// Returns the font size of the code view. While presenting, the size before zooming is large
    /// enough for an audience to read.
    pub fn code_font_size(&self) -> f32 {
        let window = self.interface.window.points();
        let mut size = (0.52 * window.x / CODE_LINE_WIDTH).clamp(9.0, 22.0);
        if self.document.is_presenting() {
            size = size.max(legible_font_size(window.y));
        }
        let view = self.interface.code_view.as_ref();
        size * 1.15_f32.powi(view.map_or(0, |view| view.zoom_steps as i32))
    }

    fn caption_height(&self) -> f32 {
        let presentation = &self.presentation;
        let is_hidden = presentation.has_presenter() && presentation.hides_caption;
        if self.document.is_presenting() && self.document.figure().has_text() && !is_hidden {
            (CAPTION_HEIGHT_FRACTION * self.interface.window.points().y).floor()
        } else {
            0.0
        }
    }

    /// Returns the height of the text below the picture, when the two share an `area`. The text
    /// gets the space that a 16:9 picture cannot use. Its length plays no part, so that the picture
    /// keeps its size from step to step.
    fn text_height(&self, area: Vec2) -> f32 {
        let min_height = if self.is_editing_step() {
            196.0
        } else if self.document.figure().has_text() {
            124.0
        } else {
            return 0.0;
        };
        (area.y - area.x * 9.0 / 16.0).max(min_height).floor()
    }

    fn picture_rect(&self, regions: &Regions) -> Rect {
        let mut top_left = vec2(regions.outline_width, 0.0);
        let mut bottom_right = vec2(
            regions.side_width,
            regions.text_height + regions.caption_height,
        );
        if regions.has_controls {
            top_left += MARGIN + vec2(0.0, MENU_BAR_HEIGHT + TOOLBAR_HEIGHT);
            bottom_right += MARGIN + vec2(0.0, STATUS_BAR_HEIGHT);
        }
        let window = self.interface.window;
        let in_pixels = |points: Vec2| (points * window.pixels_per_point).round().as_uvec2();
        let taken = in_pixels(top_left) + in_pixels(bottom_right);
        let available = window.pixels.saturating_sub(taken).max(UVec2::ONE);

        // Among the controls, the picture has the shape of its export. It also does if it has
        // marks, so that they stay on what they point at.
        let figure = self.document.figure();
        let shape = if regions.has_controls || !figure.marks.is_empty() {
            figure.size_or_default()
        } else if regions.caption_height > 0.0 {
            [available.x.min(available.y * 16 / 9), available.y]
        } else {
            available.into()
        };
        let area = Rect::from_corner_and_size(in_pixels(top_left), available.into());
        fit_inside(shape, area)
    }
}
