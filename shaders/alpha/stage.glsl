// The alpha stage: how much of a pixel a surface covers. 0 drops it.

#include <each/alpha>

float coverage(float alpha, Surface surface) {
#define RUN(value, function) if (ALPHA == value) return function(alpha, surface);
    EACH_ALPHA(RUN)
#undef RUN
    return 1.0;
}
