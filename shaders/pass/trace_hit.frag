#version 450
// Finds what each ray from the eye meets: see trace/path.glsl.

#include "trace/path.glsl"
#include "corresponder/address.glsl"
#include "trace/bvh.glsl"

layout(location = 0) out vec2 hit;

void main() {
    hit = hit_and_depth(path_in_slot());
    gl_FragDepth = hit.y;
}
