// What filters are built from. A tap is one fetch times its weight, and a filter is a sum of taps.

bool filtering_color = false;  // false for normals, roughness and other data
float lookup_weight = 1.0;     // of the whole lookup, where several are blended
float level_read = 0.0;        // the weighted mean of the colour taps' levels

// Every tap passes through here, so that the inspector can show it. A tap on a rip-map has a level
// for each axis, and one on a summed-area table is a whole box.
vec4 weigh(vec4 value, float weight, vec2 uv, vec2 level, vec2 box_size) {
    if (filtering_color) {
        level_read += lookup_weight * weight * max(level.x, level.y);
        record_tap(value, lookup_weight * weight, uv, level, box_size);
    }
    return weight * value;
}

// For a filter that learns the sum of its weights only at the end.
vec4 normalized(vec4 sum, float total_weight) {
    if (filtering_color) {
        level_read /= total_weight;
        record_total_weight(total_weight);
    }
    return sum / total_weight;
}

float last_level(sampler2D map) {
    return float(textureQueryLevels(map) - 1);
}

// One trilinear fetch. At a whole level it is bilinear.
vec4 tap(sampler2D map, vec2 uv, float level, float weight) {
    vec4 value = textureLod(map, sampler_uv(uv), level);
    return weigh(value, weight, uv, vec2(clamp(level, 0.0, last_level(map))), vec2(0));
}

// An index outside the image may mean the border colour in place of a texel.
vec4 texel_or_border(vec4 texel, ivec2 index, ivec2 size) {
    return filtering_color && is_in_border(index, size) ? vec4(settings.border_color, 1) : texel;
}

ivec2 level_size(sampler2D map, int level) {
    return max(textureSize(map, 0) >> level, 1);
}

// One texel.
vec4 texel_tap(sampler2D map, ivec2 index, int level, float weight) {
    ivec2 size = level_size(map, level);
    vec4 texel = texel_or_border(texelFetch(map, address_index(index, size), level), index, size);
    return weigh(texel, weight, (vec2(index) + 0.5) / vec2(size), vec2(level), vec2(0));
}

// One lookup by the texture's VkSampler, which src/gpu/sampler.rs makes.
vec4 sampler_lookup(sampler2D map, Footprint footprint) {
    return textureGrad(map, sampler_uv(footprint.uv),
                       footprint.uv_per_x * part.gradient_scale,
                       footprint.uv_per_y * part.gradient_scale);
}
