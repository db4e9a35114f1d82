// Image-based lighting: the environment is the light. Two blurred copies of it stand in for the
// sums over all directions; pass/remap.frag makes them.
//
//     matt:    the cosine-weighted mean round the normal
//     glossy:  the mean under the highlight's lobe round the mirror direction,
//              with a level for each roughness
//
// Neither knows what is in the way, so nothing casts a shadow.
//
// Source: Karis, 2013, "Real Shading in Unreal Engine 4".

vec3 environment_irradiance(vec3 normal) {
    return textureLod(samplerCube(irradiance_cube, clamped), normal * vec3(1, 1, -1), 0.0).rgb;
}

vec3 environment_gloss(vec3 direction, float roughness) {
    float last = float(textureQueryLevels(samplerCube(glossy_cube, clamped)) - 1);
    float level = roughness * (last + 1.0) - 1.0;
    vec3 in_cube = direction * vec3(1, 1, -1);
    vec3 blurred = textureLod(samplerCube(glossy_cube, clamped), in_cube, level).rgb;
    // The environment itself is the level for roughness 0.
    return mix(environment_radiance(direction), blurred, min(roughness * (last + 1.0), 1.0));
}

// There is no lamp: ambient.glsl reads the two maps.
Light light_environment(Surface surface) {
    return Light(surface.mesh_normal, vec3(0), vec3(0));
}
