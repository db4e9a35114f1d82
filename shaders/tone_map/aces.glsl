// Narkowicz's fit of the ACES film curve: a toe in the darks and a shoulder in the lights.
//
// Source: Narkowicz, 2016, "ACES Filmic Tone Mapping Curve".

vec3 tone_map_aces(vec3 radiance) {
    vec3 x = 0.6 * radiance;
    return min(x * (2.51 * x + 0.03) / (x * (2.43 * x + 0.59) + 0.14), 1.0);
}
