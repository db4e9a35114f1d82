// The height map at the lookup: white is the top.

vec3 view_height(Surface surface, Footprint footprint) {
    return sampler_lookup(height_map, footprint).rrr;
}
