// Views of the quantities behind the picture. Each returns the very code that the pixel should
// hold, so that a colour picker reads the quantity off.

#include <each/view>

vec3 view_code(Surface surface, Footprint footprint) {
#define RUN(value, function) if (VIEW == value) return function(surface, footprint);
    EACH_VIEW(RUN)
#undef RUN
    return vec3(0);
}
