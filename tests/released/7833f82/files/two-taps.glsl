vec4 filter_custom(sampler2D map, Footprint footprint) {
    float level = footprint_level(map, footprint) + settings.lod_bias;
    vec2 step = footprint.uv_per_x / float(settings.taps) + 0.25 / vec2(textureSize(map, 0));
    return tap(map, footprint.uv - step, level, 0.5) + 0.5 * textureLod(map, footprint.uv + step, level);
}
