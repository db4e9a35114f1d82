// Anisotropic: several trilinear taps in a row along the footprint, from a finer level.
//
//     n = min(longer side / shorter side, maxAnisotropy)
//     level = log2(longer side / n) + bias
//
// Vulkan leaves the taps' places and weights to the device, so devices differ in quality.
// The sampler does it all: as trilinear, with anisotropyEnable.
//
// Source: Schilling, Knittel and Strasser, 1996, "Texram: A Smart Memory for Texturing".

vec4 filter_anisotropic(sampler2D map, Footprint footprint) {
    // On the horizon a footprint has no end, and lavapipe spends minutes on the texels between this
    // pixel's uv and the next's. One that is 32 textures long reads only the last level, wherever
    // it lies, so it can be shortened and brought nearer.
    vec2 size = vec2(textureSize(map, 0));
    vec2 lengths = side_lengths(sides_texels(map, footprint));
    float enough = 32.0 * max(size.x, size.y) * exp2(max(-settings.lod_bias, 0.0));
    float scale = min(enough / max(lengths.x, lengths.y), 1.0);
    footprint.uv_per_x *= scale;
    footprint.uv_per_y *= scale;
    if (scale < 1.0) footprint.uv = clamp(footprint.uv, -64.0, 64.0);
    return sampler_lookup(map, footprint);
}
