// The metallic-roughness model. The surface is a field of tiny mirrors; those that face the half
// vector h = normalize(l + v) make the highlight:
//
//     specular = D(h) V(l, v) F(v . h)
//
// D (GGX) is how many face that way, V (Smith) how many of those are in view and lit, and F
// (Schlick's Fresnel) how much each reflects. A metal tints that with its colour and has no diffuse
// part. Anything else reflects 4%, and scatters the rest in its colour.
//
// Source: Walter, Marschner, Li and Torrance, 2007, "Microfacet Models for Refraction through Rough
// Surfaces"; Burley, 2012, "Physically-Based Shading at Disney".

// The mean of D V F over all directions is  f0 * x + y.  This is Karis's fit of it.
vec2 mean_reflection(float roughness, float n_dot_v) {
    vec4 r = roughness * vec4(-1.0, -0.0275, -0.572, 0.022) + vec4(1.0, 0.0425, 1.04, -0.04);
    return vec2(-1.04, 1.04) * (min(r.x * r.x, exp2(-9.28 * n_dot_v)) * r.x + r.y) + r.zw;
}

vec3 shading_pbr(Surface surface, Material material) {
    float roughness = clamp(material.roughness, 0.06, 1.0);
    float a2 = pow(roughness, 4.0);
    vec3 f0 = mix(0.04 * material.specular, material.color, material.metalness);
    vec3 diffuse = material.color * (1.0 - material.metalness);

    Light light = incoming_light(surface);
    vec3 halfway = normalize(light.direction + surface.to_eye);
    float n_dot_l = facing(surface, light);
    float n_dot_v = max(dot(surface.normal, surface.to_eye), 1e-3);
    float n_dot_h = clamp(dot(surface.normal, halfway), 0.0, 1.0);
    // Irradiance is in units that leave out the diffuse term's 1 / pi, so D leaves out its own.
    float spread = n_dot_h * n_dot_h * (a2 - 1.0) + 1.0;
    float d = a2 / (spread * spread);
    if (LEAN == SWITCH_ON && HAS_NORMAL_MAP) {
        Lobe lobe = lean_lobe(surface, halfway, a2);
        d = lobe.height / pow(1.0 + lobe.distance, 2.0);
        roughness = widened(roughness, surface);
    }
    float hiding_from_eye = n_dot_l * sqrt(n_dot_v * n_dot_v * (1.0 - a2) + a2);
    float hiding_from_light = n_dot_v * sqrt(n_dot_l * n_dot_l * (1.0 - a2) + a2);
    float v = 0.5 / (hiding_from_eye + hiding_from_light);
    vec3 f = mix(f0, vec3(1), pow(clamp(1.0 - dot(surface.to_eye, halfway), 0.0, 1.0), 5.0));
    vec3 direct = vec3(0);
    if (HAS_LAMP) direct = light.irradiance * n_dot_l * (diffuse * (1.0 - f) + d * v * f);

    // The fit counts one bounce. Light that bounces again among the mirrors is added back.
    vec2 mean = mean_reflection(roughness, n_dot_v);
    vec3 reflected = (f0 * mean.x + mean.y) * (1.0 + f0 * (1.0 / (mean.x + mean.y) - 1.0));
    vec3 ambient = reflected * glossy_ambient(surface, roughness)
                 + diffuse * (1.0 - reflected) * diffuse_ambient(surface);
    return (direct + ambient) * material.modulation + material.emission;
}
