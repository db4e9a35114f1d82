#version 450
// Copies the depths that trace_next.frag has found. A shader that writes its own depth cannot be
// skipped by the depth test, so that one does not.

#include "common/scene.glsl"

void main() {
    gl_FragDepth = texelFetch(path_hits, ivec2(gl_FragCoord.xy), 0).y;
}
