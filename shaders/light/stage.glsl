// The light stage: what arrives at a point.

struct Light {
    vec3 direction;   // towards the light
    vec3 irradiance;  // on a surface that faces it
};

#include "shadow/stage.glsl"
#include <each/light>
#include "light/ambient.glsl"

Light incoming_light(Surface surface) {
    Light light;
#define RUN(value, function) if (LIGHT == value) light = function(surface);
    EACH_LIGHT(RUN)
#undef RUN
    light.irradiance *= light_visibility(surface) * surface.relief_light;
    return light;
}
