//! Images and meshes on the CPU. No Vulkan here.

mod decode;
mod derive;
pub mod mesh;
pub mod mips;
pub mod picture;
pub mod recipe;
pub mod resample;
mod room;
pub mod scene;
mod shapes;
pub mod tables;
pub mod texels;
pub mod text;
pub mod vector;
