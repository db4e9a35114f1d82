// The traced renderer: each sample of a pixel is a path of light, followed back from the eye.
//
//     pixel = tone map(mean over the samples of  sum over the bounces of  weight * radiance)
//
// Every part has textures and constants of its own, so one shader cannot shade them all. The paths
// therefore advance together, a bounce at a time, each in its own texel (its slot) of a few images:
//
//     pass/trace_hit.frag      finds what each ray meets, and writes the part's number as a depth
//     pass/trace_shade.frag    runs for each part, at that depth: pipeline.glsl and shadow rays
//     pass/trace_bounce.frag   is the same, and also starts the next ray
//     pass/trace_next.frag     finds what that meets
//     pass/trace_miss.frag     is for the rays that meet nothing
//     pass/trace_mean.frag     averages each pixel's slots
//
// Source: Laine, Karras and Aila, 2013, "Megakernels Considered Harmful: Wavefront Path Tracing on
// GPUs".

// Neighbouring slots are unrelated, so nothing has a derivative and every lookup is in level 0.
#define TRACED
#define dFdx(value) (0.0 * (value))
#define dFdy(value) (0.0 * (value))
#define fwidth(value) (0.0 * (value))
#define texture(map, place) textureLod(map, place, 0.0)

#include "common/scene.glsl"
#include "trace/block.glsl"
#include "trace/samples.glsl"

// Why a ray was sent. A path that has ended has none of these.
const float SEEN = 1.0, MIRRORED = 2.0, GATHERED = 3.0;
// How a sample is shown. What the eye sees first decides.
const float CLEAR = 0.0, AS_IT_IS = 1.0, TONE_MAPPED = 2.0;

struct Path {
    vec3 origin;
    vec3 direction;
    vec3 weight;        // the share of the light along this ray that reaches the eye
    float purpose;
    int known_hit;      // the triangle whose relief the ray has met at its origin, or -1
    vec3 sum;
    float shown;
};

Path path_in_slot() {
    begin_sample();
    begin_bounce(trace.bounce);
    vec3 ray = normalize(view_ray(sample_pixel + sample_pair(FOR_PIXEL)));
    Path first = Path(pane.eye, ray, vec3(1), SEEN, -1, vec3(0), CLEAR);
    if (!BOUNCES || trace.bounce == 0) return first;

    ivec2 slot = ivec2(gl_FragCoord.xy);
    vec4 origin = texelFetch(path_origins, slot, 0), weight = texelFetch(path_weights, slot, 0);
    vec4 sum = texelFetch(path_sums, slot, 0);
    return Path(origin.xyz, texelFetch(path_directions, slot, 0).xyz, weight.rgb, weight.a,
                int(origin.w), sum.rgb, mod(sum.a, 4.0));
}

// Its last ray has met nothing.
void add_sky(inout Path path) {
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
}

// The bounces take turns at two images. The one with the larger alpha has a path's last word.
vec4 stored_sum(Path path) {
    return vec4(clamp(path.sum, 0.0, 6e4), path.shown + 4.0 * float(trace.bounce + 1));
}
