// Each pixel's share of its triangle's three corners, as red, green and blue.

vec3 view_barycentric(Surface surface, Footprint footprint, Material material) {
    return INTERPOLATION == INTERPOLATION_AFFINE ? screen_shares : corner_shares;
}
