// The reflection stage: what a mirror shows.

#include <each/reflection>

vec3 reflected_radiance(Surface surface) {
#define RUN(value, function) if (REFLECTION == value) return function(surface);
    EACH_REFLECTION(RUN)
#undef RUN
    return vec3(0);
}
