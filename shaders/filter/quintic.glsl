// Quintic: bilinear, with the place between the texels bent by a smooth step.
//
//     f' = 6 f^5 - 15 f^4 + 10 f^3
//
// The curve is flat at each texel's centre, so the creases of bilinear go, for the price of one
// fetch. In their place come plateaus: each texel looks like a soft square.
//
// Source: Quilez, 2009, "Improved Texture Interpolation".

vec4 filter_quintic(sampler2D map, Footprint footprint) {
    vec2 size = vec2(textureSize(map, 0));
    vec2 point = footprint.uv * size - 0.5;
    vec2 f = fract(point);
    vec2 bent = f * f * f * (f * (6.0 * f - 15.0) + 10.0);
    return tap(map, (floor(point) + bent + 0.5) / size, 0.0, 1.0);
}
