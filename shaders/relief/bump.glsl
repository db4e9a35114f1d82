// Bump mapping from a height field: take its slopes from neighbouring texels as each pixel is drawn.
//
//     normal = normalize(mesh_normal - dh/du along_u - dh/dv along_v)
//
// One channel serves, at the price of four lookups.

void relief_bump(inout Footprint footprint, inout Surface surface) {
    float level = max(footprint_level(height_map, on_map(MAP_HEIGHT, footprint)), 0.0);
    vec2 texel = exp2(level) / vec2(textureSize(height_map, 0));
    vec2 rise = vec2(height_at(footprint.uv + vec2(texel.x, 0), level) - height_at(footprint.uv - vec2(texel.x, 0), level),
                     height_at(footprint.uv + vec2(0, texel.y), level) - height_at(footprint.uv - vec2(0, texel.y), level));
    vec2 slope = rise * settings.relief_depth / (2.0 * texel);
    surface.normal = normalize(surface.mesh_normal - slope.x * surface.along_u - slope.y * surface.along_v);
}
