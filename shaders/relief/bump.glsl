// Bump mapping from a height field: take its slopes from neighbouring texels as each pixel is
// drawn.
//
//     normal = normalize(mesh_normal - dh/du along_u - dh/dv along_v)
//
// One channel serves, at the price of four lookups.
//
// Source: Blinn, 1978, "Simulation of Wrinkled Surfaces".

void relief_bump(inout Footprint footprint, inout Surface surface) {
    float level = max(height_level(footprint), 0.0);
    vec2 texel = exp2(level) / vec2(textureSize(height_map, 0));
    vec2 uv = footprint.uv, du = vec2(texel.x, 0), dv = vec2(0, texel.y);
    vec2 rise = vec2(height_at(uv + du, level) - height_at(uv - du, level),
                     height_at(uv + dv, level) - height_at(uv - dv, level));
    vec2 slope = rise * settings.relief_depth / (2.0 * texel);
    vec3 tilted = surface.mesh_normal - slope.x * surface.along_u - slope.y * surface.along_v;
    surface.normal = normalize(tilted);
}
