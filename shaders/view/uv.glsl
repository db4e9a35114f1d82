// Where in its tile the lookup falls: u as red and v as green, after the transform and any
// parallax.

vec3 view_uv(Surface surface, Footprint footprint, Material material) {
    return vec3(fract(footprint.uv), 0);
}
