#version 450
// Ends the paths whose rays have met nothing: see trace/path.glsl.

#include "trace/path.glsl"

layout(early_fragment_tests) in;
layout(location = 0) out vec4 sum;

void main() {
    Path path = path_in_slot();
    vec3 radiance = environment_radiance(path.direction);
    if (path.purpose == GATHERED) {
        radiance *= settings.light_intensity;
        if (LIGHT == LIGHT_LIGHTMAP) {
            radiance = vec3(settings.ambient * (1.0 + trace.sky_gradient * path.direction.y));
        }
    }
    if (path.purpose == SEEN && trace.shows_sky) {
        path.shown = pane.environment_is_hdr ? TONE_MAPPED : AS_IT_IS;
    }
    path.sum += path.weight * radiance;
    sum = stored_sum(path);
}
