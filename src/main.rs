//! Texelscope: a Vulkan desktop application for teaching texture mapping.
//!
//! Each module imports only from those below it in `docs/architecture.md`.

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
