// The shadow stage: how much of the light a point can see, from 0 to 1.

#include <each/shadow>

float light_visibility(Surface surface) {
#define RUN(value, function) if (SHADOW == value) return function(surface);
    EACH_SHADOW(RUN)
#undef RUN
    return 1.0;
}
