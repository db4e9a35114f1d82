// Stochastic: one texel a frame, picked at random with the chance that is its weight in the truth.
//
// Take a random point of the pixel, move its uv by up to half a texel each way, and read the
// nearest texel. The second step picks each of the four texels as often as bilinear would weigh it.
// One frame is noise, but it has no bias: the mean of n frames has an error of 1 / sqrt(n).
//
// Source: Pharr, Wronski, Salvi and Fajardo, 2024, "Filtering After Shading With Stochastic Texture
// Filtering".

vec4 filter_stochastic(sampler2D map, Footprint footprint) {
    uint seed = scramble(ivec3(view_pixel(), floatBitsToInt(pane.time)));
    vec4 sum = vec4(0);
    for (int frame = 0; frame < settings.accumulate; frame++) {
        vec2 uv = footprint_point(footprint, next_random(seed) - 0.5);
        vec2 point = uv * vec2(textureSize(map, 0)) + next_random(seed) - 0.5;
        sum += texel_tap(map, ivec2(floor(point)), 0, 1.0 / float(settings.accumulate));
    }
    return sum;
}
