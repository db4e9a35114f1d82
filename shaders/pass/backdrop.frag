#version 450
// The environment, where there is no object. common/resolve.glsl lays the other backdrops.
#include "common/scene.glsl"
#include "tone_map/stage.glsl"

layout(location = 0) out vec4 color;

void main() {
    vec3 radiance = environment_radiance(view_ray(view_pixel()));
    color = vec4(displayed(radiance, pane.environment_is_hdr), 1);
}
