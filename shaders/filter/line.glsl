// Unconstrained anisotropic filtering: the footprint's short axis picks the mip level, and a row of
// trilinear taps covers its long axis, whichever way that points.
//
//     n = min(major / minor, taps),     level = the one that blurs over major / n
//
// A footprint much smaller than a texel needs only one tap.
//
// Source: McCormack, Perry, Farkas and Jouppi, 1999, "Feline: Fast Elliptical Lines for Anisotropic
// Texture Mapping".

vec4 filter_line(sampler2D map, Footprint footprint) {
    const float CLOSEST_TEXELS = 0.5;
    Ellipse ellipse = footprint_ellipse(sides_texels(map, footprint));
    float wanted = ceil(ellipse.major / max(ellipse.minor, CLOSEST_TEXELS));
    float count = min(wanted, float(settings.taps));
    float level = level_for_width(max(ellipse.minor, ellipse.major / count)) + settings.lod_bias;
    vec2 step_uv = ellipse.direction * ellipse.major / count / vec2(textureSize(map, 0));

    vec4 sum = vec4(0);
    for (float index = 0.5; index < count; index++) {
        sum += tap(map, footprint.uv + (index - count / 2.0) * step_uv, level, 1.0 / count);
    }
    return sum;
}
