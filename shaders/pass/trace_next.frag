#version 450
// Finds what the next ray meets, only where the last one met a part: see trace/path.glsl.

#include "trace/path.glsl"
#include "corresponder/address.glsl"
#include "trace/bvh.glsl"

layout(early_fragment_tests) in;
layout(location = 0) out vec2 hit;

void main() {
    hit = hit_and_depth(path_in_slot());
}
