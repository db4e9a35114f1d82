// Toon shading: the cosine of the light's angle is not used as it is, but looks up a 1D texture.
//
//     radiance = colour * ramp((n . l) / 2 + 1/2)
//
// A ramp with steps gives flat bands. Surfaces that turn away from the eye are inked in.

vec3 shading_toon(Surface surface, Material material) {
    Light light = incoming_light(surface);
    float cosine = dot(surface.normal, light.direction);
    cosine = mix(min(cosine, 0.0), cosine, smoothstep(0.0, 0.05, length(light.irradiance)));
    float towards_eye = dot(surface.mesh_normal, surface.to_eye);
    float ink = smoothstep(-0.5, 0.5, (towards_eye - 0.22) / max(fwidth(towards_eye), 1e-4));
    return material.color * texture(sampler1D(ramp, clamped), cosine / 2.0 + 0.5).rgb * mix(0.02, 1.0, ink) * material.modulation + material.emission;
}
