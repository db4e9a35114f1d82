// What the lit colour is multiplied by.

vec3 view_modulation(Surface surface, Footprint footprint, Material material) {
    return material.modulation;
}
