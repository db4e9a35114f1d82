// Reference: the ground truth, by brute force.
//
//     value = mean over the pixel's square of  bilinear(level 0, the uv seen there)
//
// Each sample falls at random in its own thin row of the pixel. Across, steps of the golden ratio
// from a random start leave no gaps and no clumps.
//
// Source: Cook, 1986, "Stochastic Sampling in Computer Graphics".

vec4 filter_reference(sampler2D map, Footprint footprint) {
    const float GOLDEN = 0.61803399;
    uint seed = scramble(ivec3(view_pixel(), 1));
    float across = next_random(seed).x;
    float count = float(settings.samples);
    vec4 sum = vec4(0);
    for (float row = 0.0; row < count; row++) {
        across = fract(across + GOLDEN);
        vec2 offset = vec2(across, (row + next_random(seed).y) / count) - 0.5;
        sum += tap(map, footprint_point(footprint, offset), 0.0, 1.0 / count);
    }
    return sum;
}
