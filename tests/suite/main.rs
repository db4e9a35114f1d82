//! Tests through the binary, on real Vulkan drivers with validation on. Each states a fact that
//! holds without the program's code, and none shares any of that code.

mod alpha;
mod animation;
mod build_errors;
mod captures;
mod command_line;
mod coordinates;
mod damage;
mod fallbacks;
mod faults;
mod filters;
mod images;
mod lecture;
mod lessons;
mod lights;
mod materials;
mod measuring;
mod meshes;
mod mips;
mod own_filters;
mod patterns;
mod platforms;
mod presets;
mod probe;
mod reflection;
mod released;
mod relief;
mod robustness;
mod samples;
mod sampling;
mod storage;
mod support;
mod window;
