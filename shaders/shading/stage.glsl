// The shading stage: from the filtered maps and the light to radiance.

#include <each/shading>

vec3 shade(Surface surface, Footprint footprint) {
#define RUN(value, function) if (SHADING == value) return function(surface, footprint);
    EACH_SHADING(RUN)
#undef RUN
    return vec3(0);
}
