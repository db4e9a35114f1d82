#version 450
// Shades one part, and starts each path's next ray. The work is in trace/shade.glsl.

#include "trace/shade.glsl"

layout(location = 0) out vec4 sum;
layout(location = 1) out vec4 origin;
layout(location = 2) out vec4 direction;
layout(location = 3) out vec4 weight;

void main() {
    Path path = shaded(path_in_slot(), triangle_in_slot());
    sum = stored_sum(path);
    origin = vec4(path.origin, path.known_hit);
    direction = vec4(path.direction, 0);
    weight = vec4(min(path.weight, 6e4), path.purpose);
}
