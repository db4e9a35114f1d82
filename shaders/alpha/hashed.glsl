// Hashed alpha: the alpha test with a random cutoff, so that a pixel is kept with a chance of
// alpha. Distant foliage stays as dense as it should be, at the price of noise.
//
// The random number is tied to the surface, in cells about a pixel wide, so the noise stays put
// when the camera moves. Cell sizes are powers of two; the two nearest are blended, and the blend
// is made uniform again by its own distribution function.
//
// Source: Wyman and McGuire, 2017, "Hashed Alpha Testing".

float cell_hash(vec3 point, float size) {
    return float(scramble(ivec3(floor(point / exp2(size) + 0.37))) >> 8) / 16777216.0;
}

float alpha_hashed(float alpha, Surface surface) {
    vec3 point = (part.unit_from_world * vec4(surface.position, 1)).xyz;
    float size = log2(max(max(length(dFdx(point)), length(dFdy(point))), 1e-7));
    float x = mix(cell_hash(point, floor(size)), cell_hash(point, floor(size) + 1.0), fract(size));
    float a = clamp(min(fract(size), 1.0 - fract(size)), 1e-4, 0.5);
    float cutoff = x < a       ? x * x / (2.0 * a * (1.0 - a))
                 : x < 1.0 - a ? (x - a / 2.0) / (1.0 - a)
                               : 1.0 - (1.0 - x) * (1.0 - x) / (2.0 * a * (1.0 - a));
    return alpha > 0.0 && alpha >= cutoff ? 1.0 : 0.0;
}
