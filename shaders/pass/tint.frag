#version 450
// One translucent colour, to show the shadow volumes.

#include "common/blocks.glsl"

layout(location = 0) out vec4 color;

void main() {
    color = part.color;
}
