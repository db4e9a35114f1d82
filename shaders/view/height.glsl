// The height map at the lookup: white is the top.

vec3 view_height(Surface surface, Footprint footprint, Material material) {
    return sampler_lookup(height_map, on_map(MAP_HEIGHT, footprint)).rrr;
}
