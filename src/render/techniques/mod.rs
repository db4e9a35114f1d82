//! The host's side of each technique that has one: its inputs, its passes and its cache.

mod baked_pattern;
mod cone_map;
mod decal;
mod dynamic_cubes;
mod environment_maps;
mod guides;
mod light_maps;
mod projected_light;
mod ramp;
mod reaction_diffusion;
mod shadow_map;
mod stencil_shadows;
mod subdivision;
mod tables;
mod texture_arrays;
mod tracing;
mod volume;

use super::prepare::Technique;

/// In the order that they run. Those that add a draw come before those that supply its inputs,
/// and those that copy draws come last.
pub fn all() -> Vec<Box<dyn Technique>> {
    vec![
        Box::new(baked_pattern::BakedPattern::default()),
        Box::new(reaction_diffusion::ReactionDiffusion::default()),
        Box::new(guides::Guides),
        Box::new(subdivision::Subdivision),
        Box::new(decal::Decal),
        Box::new(tables::Tables),
        Box::new(cone_map::ConeMap),
        Box::new(texture_arrays::TextureArrays::default()),
        Box::new(projected_light::ProjectedLight),
        Box::new(environment_maps::EnvironmentMaps),
        Box::new(ramp::Ramp::default()),
        Box::new(volume::Volume::default()),
        Box::new(light_maps::LightMaps::default()),
        Box::new(shadow_map::ShadowMap::default()),
        Box::new(dynamic_cubes::DynamicCubes),
        Box::new(stencil_shadows::StencilShadows),
        Box::new(tracing::Tracing::default()),
    ]
}
