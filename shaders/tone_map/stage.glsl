// The last step: from radiance, which has no upper limit, to what a screen can show.

#include <each/tone_map>

vec3 displayed(vec3 radiance, bool may_exceed_white) {
    if (IS_AS_STORED) return min(radiance, 1.0);
    if (pane.wants_radiance) return radiance;
    radiance *= exp2(settings.exposure);
    if (TONE_MAP == TONE_MAP_SOFT && !may_exceed_white) return min(radiance, 1.0);
#define RUN(value, function) if (TONE_MAP == value) return function(radiance);
    EACH_TONE_MAP(RUN)
#undef RUN
    return min(radiance, 1.0);
}
