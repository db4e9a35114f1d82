#version 450
// The least that a textured pixel can cost: one fetch. The benchmark measures against it.
#include "common/scene.glsl"
#include "common/varyings.glsl"

layout(location = 0) out vec4 color;

void main() {
    vec3 ray = view_ray(view_pixel());
    vec2 uv = SCENE == SCENE_GROUND ? pane.eye.xz - ray.xz * pane.eye.y / ray.y : mesh_uv;
    color = texture(color_map, uv);
}
