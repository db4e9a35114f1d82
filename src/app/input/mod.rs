//! Keys, the pointer and files, on their way to the editor.

pub mod file_sources;
mod handles;
pub mod keys;
mod marks;
pub mod pointer;
pub mod scaling;
