//! Texelscope: a Vulkan desktop application for teaching texture mapping.
//!
//! The program starts in `cli`, which reads the command line and then opens the window (`app`) or
//! runs a subcommand such as `render`. Read `docs/architecture.md` first. It defines the terms
//! that the source uses (figure, pane, part and others), says what each module does, and follows
//! one picture through all of them.

// On Windows, this attribute stops a console window from opening when the user double-clicks the
// program. `gpu/console.rs` explains how messages still reach a terminal.
#![cfg_attr(not(test), windows_subsystem = "windows")]

mod analysis;
mod app;
mod cli;
mod content;
mod explain;
mod export;
mod figure;
mod gpu;
mod import;
mod page;
mod render;
mod resolve;

fn main() -> std::process::ExitCode {
    cli::main()
}
