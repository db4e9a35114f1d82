#version 450
// One triangle that covers the viewport, at the depth of one part's paths: see trace/path.glsl.

#include <bindings>
#include "common/blocks.glsl"
#include "trace/block.glsl"

void main() {
    float depth = depth_of(part.number);
    gl_Position = vec4(gl_VertexIndex == 1 ? 3 : -1, gl_VertexIndex == 2 ? 3 : -1, depth, 1);
}
