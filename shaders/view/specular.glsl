// The colour of highlights alone.

vec3 view_specular(Surface surface, Footprint footprint, Material material) {
    return srgb_encode(material.specular);
}
