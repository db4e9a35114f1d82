//! Measuring and explaining what the renderer draws: scores, heat maps, diagrams, the probe, and
//! all that lies over the panes.

pub mod bench;
mod block;
mod diagram;
mod flicker;
mod flip;
mod metrics;
pub mod overlay;
pub mod probe;
mod study;

pub use flicker::Flicker;
pub use study::{Analyst, Study};
