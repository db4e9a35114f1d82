//! Numbers about a picture: scores, the probe and the benchmark.

pub mod bench;
pub mod block;
mod flicker;
pub mod flip;
pub mod metrics;
pub mod probe;
mod score;

pub use flicker::Flicker;
pub use score::{Analyzer, Pair, Score};
