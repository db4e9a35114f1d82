#version 450
// Averages each pixel's samples, and only then tone maps them: see trace/path.glsl.

#include "trace/path.glsl"
#include "tone_map/stage.glsl"

layout(location = 0) out vec4 color;

// `sum` has the number of its samples in alpha. The result is multiplied by their share.
vec4 share_of(vec4 sum, bool may_exceed_white) {
    vec3 mean = sum.rgb / max(sum.a, 1.0);
    if (VIEW == VIEW_FINAL) mean = displayed(mean, may_exceed_white);
    return vec4(mean, 1) * sum.a / float(trace.samples);
}

void main() {
    ivec2 first = ivec2((floor(view_pixel()) - trace.first_pixel) * trace.slots_per_pixel);
    ivec2 inside = ivec2(0);
    vec4 as_it_is = vec4(0), tone_mapped = vec4(0);
    for (int index = 0; index < trace.samples; index++) {
        vec4 sum = texelFetch(path_sums, first + inside, 0);
        if (BOUNCES) {
            vec4 other = texelFetch(other_path_sums, first + inside, 0);
            sum = other.a > sum.a ? other : sum;
        }
        float shown = mod(sum.a, 4.0);
        if (shown == AS_IT_IS) as_it_is += vec4(sum.rgb, 1);
        if (shown == TONE_MAPPED) tone_mapped += vec4(sum.rgb, 1);
        inside.x++;
        if (inside.x == int(trace.slots_per_pixel.x)) inside = ivec2(0, inside.y + 1);
    }
    color = share_of(as_it_is, false) + share_of(tone_mapped, true);
}
