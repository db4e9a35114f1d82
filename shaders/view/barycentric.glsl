// Each pixel's share of its triangle's three corners, as red, green and blue. With the wireframe
// on, a line is drawn at each fifth.
vec3 view_barycentric(Surface surface, Footprint footprint, Material material) {
    vec3 shares = INTERPOLATION == INTERPOLATION_AFFINE ? screen_shares : corner_shares;
    vec3 pixels_to_line = abs(fract(5.0 * shares + 0.5) - 0.5) / max(5.0 * fwidth(shares), 1e-9);
    float nearest = min(pixels_to_line.x, min(pixels_to_line.y, pixels_to_line.z));
    float on_line = 1.0 - smoothstep(0.3, 1.3, nearest);
    return WIREFRAME == SWITCH_ON ? mix(shares, vec3(1), on_line) : shares;
}
