// Light from all round: a bright sky over a darker ground.

// What a matt surface gathers of it.
vec3 diffuse_ambient(Surface surface) {
    return vec3(settings.ambient * (1.0 + 0.4 * surface.normal.y));
}

// What a glossy one mirrors. The rougher it is, the softer the horizon.
vec3 glossy_ambient(Surface surface, float roughness) {
    float up = reflect(-surface.to_eye, surface.normal).y;
    return vec3(settings.ambient * (1.0 + 0.8 * up / (abs(up) + 0.02 + roughness * roughness)));
}
