//! The compiled shaders and their uniform blocks, as the build script writes them.

include!(concat!(env!("OUT_DIR"), "/shaders.rs"));
