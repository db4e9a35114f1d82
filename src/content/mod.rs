//! Images and meshes on the CPU. No Vulkan here.

mod atlas;
pub mod bake;
mod compress;
mod cones;
mod derive;
pub mod edits;
pub mod files;
pub mod frames;
pub mod image;
pub mod material;
pub mod mesh;
pub mod mips;
pub mod model;
pub mod picture;
mod quilt;
pub mod random;
pub mod recipe;
pub mod resample;
pub mod scene;
pub mod silhouettes;
pub mod system_fonts;
pub mod tables;
pub mod texels;
pub mod text;
pub mod vector;
pub mod volume;
