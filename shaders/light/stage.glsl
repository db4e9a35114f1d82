// The light stage: what arrives at a point.

struct Light {
    vec3 direction;    // towards the light
    vec3 irradiance;   // on a surface that faces it
    vec3 transmitted;  // the share that gets past whatever is in the way
};

// A light map and an environment light the surface from all round instead: see ambient.glsl.
const bool HAS_LAMP = LIGHT != LIGHT_LIGHTMAP && LIGHT != LIGHT_ENVIRONMENT;

#include "shadow/stage.glsl"
#include <each/light>
#include "light/ambient.glsl"

Light incoming_light(Surface surface) {
    Light light;
#define RUN(value, function) if (LIGHT == value) light = function(surface);
    EACH_LIGHT(RUN)
#undef RUN
    float visibility = HAS_LAMP ? light_visibility(surface) * surface.relief_light : 0.0;
    light.irradiance = light.irradiance * light.transmitted * visibility;
    light.transmitted *= visibility;
    return light;
}
