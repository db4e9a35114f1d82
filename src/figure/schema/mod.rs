//! Every setting, declared once.
//!
//! The build script compiles this folder too, to give the shaders the same names and numbers, so
//! it uses nothing but the standard library.

mod choices;
mod declare;
mod flags;
mod kinds;
mod requirements;
pub mod scales;
mod table;
mod technique;
mod value;

pub use choices::*;
pub use declare::{Binding, Declaration, Group};
pub use flags::Flag;
pub use table::{Key, Settings};
pub use technique::{Capabilities, Requirement, Traits};
pub use value::{Choice, Color, Field, Kind, Slot, Source, Value, Variant};
