// Hex tiling: cover the plane with triangles, give each corner its own random shift of the texture,
// and blend the three shifted lookups by the point's barycentric coordinates.
//
// No two places are alike any more. The weights are sharpened, or every point would be a grey mean
// of three. It suits textures without structure; bricks turn to rubble.
//
// Source: Mikkelsen, 2022, "Practical Real-Time Hex-Tiling".

// The footprint of one of the three lookups, and its weight.
float hex_lookup(int corner, inout Footprint footprint) {
    vec2 skewed = mat2(1, 0, -0.57735, 1.1547) * footprint.uv * 2.0;
    vec2 inside = fract(skewed);
    bool is_upper = inside.x + inside.y > 1.0;
    vec3 shares = is_upper ? vec3(inside.x + inside.y - 1.0, 1.0 - inside.yx)
                           : vec3(1.0 - inside.x - inside.y, inside);
    ivec2 step = corner == 0 ? ivec2(is_upper) : ivec2(corner == 1, corner == 2);

    uint seed = scramble(ivec3(ivec2(floor(skewed)) + step, 7));
    footprint.uv += next_random(seed);
    shares = pow(max(shares, 1e-5), vec3(6));
    return shares[corner] / (shares.x + shares.y + shares.z);
}
