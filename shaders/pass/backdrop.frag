#version 450
// What shows where there is no object.

#include "common/scene.glsl"
#include "tone_map/stage.glsl"

layout(location = 0) out vec4 color;

void main() {
    if (SCENE == SCENE_SKY || settings.backdrop == BACKDROP_ENVIRONMENT) {
        vec3 radiance = environment_radiance(view_ray(view_pixel()));
        color = vec4(displayed(radiance, pane.environment_is_hdr), 1);
    } else if (settings.backdrop == BACKDROP_WHITE || settings.backdrop == BACKDROP_TRANSPARENT) {
        color = vec4(settings.backdrop == BACKDROP_WHITE);
    } else {
        float down = view_pixel().y / pane.size_pixels.y;
        color = vec4(srgb_decode(mix(vec3(0.17, 0.2, 0.26), vec3(0.07, 0.08, 0.11), down)), 1);
    }
}
