//! What the panels remember from frame to frame.

use crate::figure::schema::Backdrop;

/// In points.
pub const PANEL_WIDTH: f32 = 322.0;

#[derive(Default)]
pub struct CodeView {
    /// The files that the pane used when it was last shown.
    pub files: Vec<&'static str>,
    pub chosen: &'static str,
    zoom_steps: isize,
}

impl CodeView {
    pub fn zoom_by(&mut self, steps: isize) {
        self.zoom_steps = (self.zoom_steps + steps).clamp(-3, 8);
    }

    pub fn zoom(&self) -> f32 {
        1.15_f32.powi(self.zoom_steps as i32)
    }
}

#[derive(Default)]
pub struct Picker {
    pub query: String,
    /// Among the steps found. `None` until the picker has been shown once.
    pub selected: Option<usize>,
    /// The steps on show that have no thumbnail yet.
    pub lacking: Vec<usize>,
}

/// How the window's captures differ from what it shows.
pub struct CaptureOptions {
    pub size: Option<[u32; 2]>,
    pub enlarge: u32,
    pub backdrop: Option<Backdrop>,
}
