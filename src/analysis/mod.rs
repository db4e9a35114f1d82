//! Measuring and explaining what the renderer draws: scores, heat maps, diagrams, the probe, and
//! all that lies over the panes.

mod block;
mod diagram;
mod flip;
mod metrics;
pub mod overlay;
pub mod probe;
mod study;

pub use study::{Analyst, Study};
