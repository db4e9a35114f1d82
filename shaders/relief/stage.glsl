// The relief stage: detail that the mesh lacks. It may move the footprint and tilt the normal.

#include "relief/lean.glsl"
#include "relief/tilt.glsl"
#include "relief/ray.glsl"
#include <each/relief>

void apply_relief(inout Footprint footprint, inout Surface surface) {
#define RUN(value, function) if (RELIEF == value) function(footprint, surface);
    EACH_RELIEF(RUN)
#undef RUN
}
