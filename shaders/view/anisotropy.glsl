// How many times longer than wide the footprint is. Trilinear is right only where that is 1.

vec3 view_anisotropy(Surface surface, Footprint footprint, Material material) {
    Ellipse ellipse = footprint_ellipse(sides_texels(color_map, on_map(MAP_COLOR, footprint)));
    return scale_color(log2(ellipse.major / ellipse.minor) / log2(TOP_ANISOTROPY));
}
