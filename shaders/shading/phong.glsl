// Phong shading, with Blinn's half vector h = normalize(l + v):
//
//     radiance = colour * ambient + irradiance * (n . l) * (colour + highlight)
//     highlight = specular * 0.04 * (s + 8) / 8 * (n . h)^s
//
// The roughness gives the shininess s = 2 / roughness^4 - 2. The factor (s + 8) / 8 keeps a
// highlight's energy as it narrows; 0.04 is what glass or paint reflects.
//
// Source: Phong, 1975, "Illumination for Computer Generated Pictures"; Blinn, 1977, "Models of
// Light Reflection for Computer Synthesized Pictures".

vec3 shading_phong(Surface surface, Material material) {
    float shininess = 2.0 / pow(clamp(material.roughness, 0.15, 0.99), 4.0) - 2.0;
    Light light = incoming_light(surface);
    vec3 halfway = normalize(light.direction + surface.to_eye);
    float lobe = pow(max(dot(surface.normal, halfway), 1e-6), shininess);
    vec3 highlight = material.specular * 0.04 * (shininess + 8.0) / 8.0 * lobe;
    if (LEAN == SWITCH_ON && HAS_NORMAL_MAP) {
        Lobe wide = lean_lobe(surface, halfway, 2.0 / (shininess + 2.0));
        float energy = (shininess + 8.0) / (4.0 * (shininess + 2.0));
        highlight = material.specular * 0.04 * energy * wide.height * exp(-wide.distance);
        material.roughness = widened(material.roughness, surface);
    }

    vec3 lit = material.color * diffuse_ambient(surface);
    if (HAS_LAMP) lit += light.irradiance * facing(surface, light) * (material.color + highlight);
    // With no lamp, the highlight is the environment's own.
    if (LIGHT == LIGHT_ENVIRONMENT) {
        lit = mix(lit, glossy_ambient(surface, material.roughness), 0.04 * material.specular);
    }
    return lit * material.modulation + material.emission;
}
