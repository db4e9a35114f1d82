// Light from all round. Unless a map supplies it, it is a bright sky over a darker ground.

// The tracer follows rays in place of the maps, and says here what they have found.
#ifdef TRACED
vec3 traced_diffuse, traced_glossy;
#define UNLESS_TRACED(found) if (!HAS_LAMP) return found;
#else
#define UNLESS_TRACED(found)
#endif

// What a matt surface gathers of it.
vec3 diffuse_ambient(Surface surface) {
    UNLESS_TRACED(traced_diffuse)
    if (LIGHT == LIGHT_LIGHTMAP) return baked_light(surface.second_uv);
    if (LIGHT == LIGHT_ENVIRONMENT) {
        return environment_irradiance(surface.normal) * settings.light_intensity;
    }
    return vec3(settings.ambient * (1.0 + 0.4 * surface.normal.y));
}

// What a glossy one mirrors. The rougher it is, the softer the horizon.
vec3 glossy_ambient(Surface surface, float roughness) {
    UNLESS_TRACED(traced_glossy)
    vec3 direction = reflect(-surface.to_eye, surface.normal);
    if (LIGHT == LIGHT_LIGHTMAP) return baked_light(surface.second_uv);
    if (LIGHT == LIGHT_ENVIRONMENT) {
        return environment_gloss(direction, roughness) * settings.light_intensity;
    }
    float upwards = 0.8 * direction.y / (abs(direction.y) + 0.02 + roughness * roughness);
    return vec3(settings.ambient * (1.0 + upwards));
}
