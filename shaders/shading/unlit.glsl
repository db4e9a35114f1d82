// Unlit: the filtered texture and nothing else, so that a filter can be judged alone.

vec3 shading_unlit(Surface surface, Material material) {
    return material.color;
}
