//! All that resolving takes besides the pane.

use super::interface::PaneBlock;
use crate::content::material::recipe::Recipe;
use crate::content::model::Model;
use crate::figure::schema::{Capabilities, Settings};
use crate::figure::{Pane, camera::Camera};
use std::sync::Arc;

#[derive(Clone, Copy)]
pub struct Target {
    /// Of the whole view, in the pane's own pixels.
    pub size: [u32; 2],
    pub time: f64,
    pub capabilities: Capabilities,
}

/// What every part of a pane is resolved with.
pub struct Context<'a> {
    /// With only the settings in force.
    pub pane: &'a Pane,
    /// The pane's, fitted to its mesh if it has one.
    pub settings: &'a Settings,
    pub target: &'a Target,
    pub loaded: &'a Loaded,
    pub camera: Camera,
    pub block: PaneBlock,
}

/// What has been read of the pane's files.
#[derive(Clone, Default)]
pub struct Loaded {
    /// Without it, a mesh is taken to have every map.
    pub model: Option<Arc<Model>>,
    /// The GLSL of a filter of the user's.
    pub filter_source: Option<Arc<str>>,
    /// Takes the place of the colour map, to show a texture that belongs to another pane.
    pub colors: Option<Recipe>,
}

impl PartialEq for Loaded {
    fn eq(&self, other: &Self) -> bool {
        let identity = |own: &Self| own.model.as_ref().map(Arc::as_ptr);
        identity(self) == identity(other)
            && (&self.filter_source, &self.colors) == (&other.filter_source, &other.colors)
    }
}
