//! Images and meshes on the CPU. No Vulkan here.

mod derive;
pub mod files;
pub mod frames;
pub mod image;
pub mod material;
pub mod mesh;
pub mod mips;
pub mod model;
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
