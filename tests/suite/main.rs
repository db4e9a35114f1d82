//! Tests through the binary, on real Vulkan drivers with validation on. Each states a fact that
//! holds without the program's code, and none shares any of that code.

mod alpha;
mod build_errors;
mod captures;
mod command_line;
mod coordinates;
mod damage;
mod fallbacks;
mod filters;
mod images;
mod lights;
mod materials;
mod measuring;
mod meshes;
mod mips;
mod patterns;
mod presets;
mod probe;
mod reflection;
mod relief;
mod samples;
mod sampling;
mod storage;
mod support;
mod window;
