//! The compiled shaders and their sources, as the build script writes them.

include!(concat!(env!("OUT_DIR"), "/shaders.rs"));
