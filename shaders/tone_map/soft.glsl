// Bends radiance above the knee towards 1 instead of clipping it. Darker values pass unchanged.
//
// Source: Reinhard, Stark, Shirley and Ferwerda, 2002, "Photographic Tone Reproduction for Digital
// Images", whose curve this is above the knee.

vec3 tone_map_soft(vec3 radiance) {
    const float KNEE = 0.7;
    vec3 excess = max(radiance - KNEE, 0.0);
    return min(radiance, KNEE) + (1.0 - KNEE) * excess / (excess + 1.0 - KNEE);
}
