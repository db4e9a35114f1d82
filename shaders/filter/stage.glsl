// The filter stage: from a pixel's footprint to one value.

#include "filter/geometry.glsl"
#include "filter/taps.glsl"
#include "filter/sampler_model.glsl"
#include <each/filter>

vec4 run_filter(sampler2D map, Footprint footprint) {
#define RUN(value, function) if (FILTER == value) return function(map, footprint);
    EACH_FILTER(RUN)
#undef RUN
    return vec4(0);
}

vec4 filter_color(Footprint footprint) {
    footprint = on_map(MAP_COLOR, footprint);
    filtering_color = true;
    level_read = 0.0;
    vec4 value = run_filter(color_map, footprint);
    if (FILTER_IS_SAMPLERS) follow_sampler(color_map, footprint);
    filtering_color = false;
    record_lookup(footprint, value, level_read);
    return max(value, 0.0);
}

// Only the colour map has a rip-map or a summed-area table.
vec4 filter_data(sampler2D map, Footprint footprint) {
    filtering_color = false;
    if (FILTER == FILTER_RIPMAP || FILTER == FILTER_SUMMED_AREA) return sampler_lookup(map, footprint);
    return run_filter(map, footprint);
}
