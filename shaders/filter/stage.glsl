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
    vec4 value = vec4(0);
    for (int corner = 0; corner < (HEX_TILING == SWITCH_ON ? 3 : 1); corner++) {
        Footprint own = footprint;
        lookup_weight = HEX_TILING == SWITCH_ON ? hex_lookup(corner, own) : 1.0;
        vec4 one = HAS_COLOR_MAP ? run_filter(color_map, own) : tap(color_map, own.uv, 0.0, 1.0);
        value += lookup_weight * one;
        if (FILTER_IS_SAMPLERS) follow_sampler(color_map, own);
    }
    filtering_color = false;
    record_lookup(footprint, value, level_read);
    return decoded_color(max(value, 0.0));
}

vec4 filter_data(sampler2D map, Footprint footprint) {
    filtering_color = false;
    vec4 value = vec4(0);
    for (int corner = 0; corner < (HEX_TILING == SWITCH_ON ? 3 : 1); corner++) {
        Footprint own = footprint;
        float weight = HEX_TILING == SWITCH_ON ? hex_lookup(corner, own) : 1.0;
        // Only the colour map has a rip-map or a summed-area table.
        bool needs_table = FILTER == FILTER_RIPMAP || FILTER == FILTER_SUMMED_AREA;
        value += weight * (needs_table ? sampler_lookup(map, own) : run_filter(map, own));
    }
    return value;
}
