// An atlas: all the textures side by side in one image, so that one draw does for them all.
//
// The sampler knows nothing of the cells. It blends neighbours at their edges, the more so in small
// mip levels, and uv beyond 1 runs on into the next cell instead of repeating.
//
// The cure is a gutter: a border round each cell that continues its texture. The shader then
// repeats uv itself, and keeps to the levels whose texels are no wider than two gutters.
//
// Source: NVIDIA, 2004, "Improve Batching Using Texture Atlases".

vec4 storage_atlas(int index, Footprint footprint) {
    const int ACROSS = 3;
    float atlas_texels = float(textureSize(color_map, 0).x), gutter = float(settings.gutter);
    float cell_texels = atlas_texels / float(ACROSS), own_texels = cell_texels - 2.0 * gutter;
    float scale = own_texels / atlas_texels;
    if (settings.gutter > 0) {
        footprint.uv = fract(footprint.uv);
        float longest_side = max(length(footprint.uv_per_x), length(footprint.uv_per_y));
        float longest_texels = longest_side * own_texels;
        scale *= min(exp2(floor(log2(gutter))) / max(longest_texels, 1e-6), 1.0);
    }
    vec2 corner = vec2(index % ACROSS, index / ACROSS) * cell_texels + gutter;
    footprint.uv = (corner + footprint.uv * own_texels) / atlas_texels;
    footprint.uv_per_x *= scale;
    footprint.uv_per_y *= scale;
    return filter_color(footprint);
}
