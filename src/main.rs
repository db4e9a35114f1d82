//! Texelscope: a Vulkan desktop application for teaching texture mapping.
//!
//! Each module imports only from those below it in `docs/architecture.md`.

// A double click opens no console. See `gpu/console.rs`.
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
mod render;
mod resolve;

fn main() -> std::process::ExitCode {
    cli::main()
}
