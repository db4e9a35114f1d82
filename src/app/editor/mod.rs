//! The figure and the lesson being shown, and every change that can be made to them.

pub mod actions;
pub mod course;
pub mod dialog;
mod exporting;
mod featured;
pub mod hall;
mod history;
pub mod launch;
mod lesson_files;
mod navigation;
pub mod panel_state;
pub mod regions;
pub mod state;
pub mod steps;
pub mod tools;
mod transient;
mod undo;
