//! From what was asked to what will be drawn, and why. No Vulkan here, and no reading of files.
//!
//! [`pane::resolve`] is the one function that decides. It leaves out whatever the shaders do not
//! read, so two panes that draw the same picture resolve to equal values. That is how [`Usage`]
//! knows that a setting has no effect.

mod advice;
mod diagram;
mod figure;
mod guides;
mod in_force;
pub mod interface;
mod invocation;
mod maps;
mod pane;
mod part;
mod reads;
mod request;
mod resolved;
mod surface;
#[cfg(test)]
mod tests;
mod traced;
mod usage;

pub use diagram::{Diagram, EnvironmentMap, UvLayout};
pub use figure::{ResolvedFigure, ResolvedPane};
pub use guides::Guide;
pub use invocation::{Invocation, aim, projector};
pub use maps::{BoundMap, CompressionRequest, Sampling, TextureKey};
pub use pane::resolve;
pub use part::{BakedSurface, CutOut, ResolvedPart};
pub use request::{Loaded, OwnShader, Target};
pub use resolved::{Generator, Resolved};
pub use surface::Surface;
pub use traced::{Heights, Holes, Traced, TracedPart};
pub use usage::Usage;
