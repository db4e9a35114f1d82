// The filter stage: from a pixel's footprint to one value.

// One lookup by the texture's VkSampler, which src/gpu/sampler.rs makes.
vec4 sampler_lookup(sampler2D map, Footprint footprint) {
    return textureGrad(map, sampler_uv(footprint.uv),
                       footprint.uv_per_x * pane.gradient_scale, footprint.uv_per_y * pane.gradient_scale);
}

// The mip level whose texels are as long as the footprint's longer side.
float footprint_level(sampler2D map, Footprint footprint) {
    vec2 size = vec2(textureSize(map, 0));
    return log2(max(max(length(footprint.uv_per_x * size), length(footprint.uv_per_y * size)), 1e-9));
}

#include <each/filter>

vec4 filter_texture(sampler2D map, Footprint footprint) {
#define RUN(value, function) if (FILTER == value) return function(map, footprint);
    EACH_FILTER(RUN)
#undef RUN
    return vec4(0);
}
