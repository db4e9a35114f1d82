//! What the panels remember from frame to frame.

use crate::figure::schema::Backdrop;

/// In points.
pub const PANEL_WIDTH: f32 = 322.0;

#[derive(Default)]
pub struct CodeView {
    /// The files that the pane used when it was last shown.
    pub files: Vec<&'static str>,
    pub chosen: &'static str,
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
