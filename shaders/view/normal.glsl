// The normal that the light sees, in world space: x, y and z as red, green and blue.

vec3 view_normal(Surface surface, Footprint footprint, Material material) {
    return surface.normal * 0.5 + 0.5;
}
