// How many times the relief read the height map to find its hit.

vec3 view_steps(Surface surface, Footprint footprint, Material material) {
    return scale_color(float(steps_taken) / TOP_STEPS);
}
