// Phong shading, with Blinn's half vector h = normalize(l + v):
//
//     radiance = albedo * ambient + irradiance * (n . l) * (albedo + 0.04 (s + 8) / 8 (n . h)^s)
//
// The colour map gives the albedo and the roughness map the shininess s = 2 / roughness^4 - 2.
// The factor (s + 8) / 8 keeps a highlight's energy as it narrows; 0.04 is what glass or paint reflects.

vec3 shading_phong(Surface surface, Footprint footprint) {
    vec3 albedo = filter_color(footprint).rgb;
    float roughness = clamp(filter_data(roughness_map, footprint).r, 0.15, 0.99);
    float shininess = 2.0 / pow(roughness, 4.0) - 2.0;

    Light light = incoming_light(surface);
    // No bump can catch a light that is behind the mesh itself.
    float facing = max(dot(surface.normal, light.direction), 0.0)
                 * smoothstep(0.0, 0.08, dot(surface.mesh_normal, light.direction));
    vec3 halfway = normalize(light.direction + surface.to_eye);
    float highlight = 0.04 * (shininess + 8.0) / 8.0 * pow(max(dot(surface.normal, halfway), 1e-6), shininess);

    float ambient = settings.ambient * (1.0 + 0.4 * surface.normal.y);
    return albedo * ambient + light.irradiance * facing * (albedo + highlight);
}
