// The metalness alone: white is metal.

vec3 view_metalness(Surface surface, Footprint footprint, Material material) {
    return vec3(material.metalness);
}
