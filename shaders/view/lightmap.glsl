// The baked light alone.

vec3 view_lightmap(Surface surface, Footprint footprint, Material material) {
    return srgb_encode(displayed(baked_light(surface.second_uv), true));
}
