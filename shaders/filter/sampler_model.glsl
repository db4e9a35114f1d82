// What a VkSampler does, as the Vulkan specification's chapter on image operations describes it.
//
// No picture comes from this file. A sampler cannot be watched, so the inspector and the mip-level
// view show this model's taps instead. A device may differ from it, within limits.

const bool FILTER_IS_SAMPLERS = FILTER <= FILTER_ANISOTROPIC;  // they come first

void model_level(sampler2D map, vec2 uv, int level, float weight) {
    vec2 point = uv * vec2(level_size(map, level));
    if (FILTER == FILTER_NEAREST) {
        texel_tap(map, ivec2(floor(point)), level, weight);
        return;
    }
    vec2 first = floor(point - 0.5);
    for (int corner = 0; corner < 4; corner++) {
        ivec2 step = ivec2(corner & 1, corner >> 1);
        vec2 share = 1.0 - abs(point - 0.5 - first - vec2(step));
        texel_tap(map, ivec2(first) + step, level, weight * share.x * share.y);
    }
}

void follow_sampler(sampler2D map, Footprint footprint) {
    vec2 lengths = side_lengths(sides_texels(map, footprint));
    float longer = max(lengths.x, lengths.y);
    float ratio = 1.0;
    if (FILTER == FILTER_ANISOTROPIC) {
        ratio = min(longer / min(lengths.x, lengths.y), float(settings.anisotropy));
    }

    float level = 0.0;
    if (FILTER != FILTER_NEAREST && FILTER != FILTER_BILINEAR) {
        level = clamp(log2(longer / ratio) + settings.lod_bias, 0.0, last_level(map));
    }
    if (FILTER == FILTER_MIP_NEAREST) level = ceil(level + 0.5) - 1.0;

    float count = ceil(ratio - 1e-4);
    vec2 line = lengths.x > lengths.y ? footprint.uv_per_x : footprint.uv_per_y;
    for (float index = 1.0; PROBING && index <= count; index++) {
        vec2 uv = footprint.uv + line * (index / (count + 1.0) - 0.5);
        model_level(map, uv, int(level), (1.0 - fract(level)) / count);
        if (fract(level) > 0.0) model_level(map, uv, int(level) + 1, fract(level) / count);
    }
    level_read = level;
}
