#version 450
// Shades one part where no path goes further. The work is in trace/shade.glsl.

#include "trace/shade.glsl"

layout(location = 0) out vec4 sum;

void main() {
    sum = stored_sum(shaded_path());
}
