#version 450
// Shadow volumes and flattened objects. A point whose w is 0 lies at infinity.

#include "common/blocks.glsl"

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;  // a volume has none, and keeps 1 - w in x

void main() {
    float w = part.is_shadow_volume ? 1.0 - normal.x : 1.0;
    gl_Position = pane.clip_from_world * (part.world_from_object * vec4(position, w));
}
