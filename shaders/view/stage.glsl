// Views of the quantities behind the picture. Each returns the very code that the pixel should
// hold, so that a colour picker reads the quantity off.

// The colour of the legend at 0 to 1. It grows lighter all the way, so it needs no colour vision.
vec3 scale_color(float along) {
    float place = clamp(along, 0.0, 1.0) * float(SCALE.length() - 1);
    vec3 color = SCALE[0];
    for (int stop = 1; stop < SCALE.length(); stop++) {
        color = mix(color, SCALE[stop], clamp(place - float(stop - 1), 0.0, 1.0));
    }
    return color;
}

#include <each/view>

vec3 view_code(Surface surface, Footprint footprint, Material material) {
#define RUN(value, function) if (VIEW == value) return function(surface, footprint, material);
    EACH_VIEW(RUN)
#undef RUN
    return vec3(0);
}
