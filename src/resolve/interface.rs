//! The shaders' inputs and uniform blocks, as the build script reads them from the GLSL.

include!(concat!(env!("OUT_DIR"), "/interface.rs"));
