//! The figure being shown, and every change that can be made to it.

pub mod actions;
pub mod course;
mod history;
pub mod launch;
mod navigation;
pub mod panel_state;
pub mod state;
pub mod tools;
mod transient;
mod undo;
