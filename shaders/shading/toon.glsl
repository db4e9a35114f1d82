// Toon shading: the cosine of the light's angle is not used as it is, but looks up a 1D texture.
//
//     radiance = colour * ramp((n . l) / 2 + 1/2)
//
// A ramp with steps gives flat bands. Surfaces that turn away from the eye are inked in. The ramp
// alone says how bright a band is, so of the light only its direction and its shadows count.
//
// Source: Lake, Marshall, Harris and Blackstein, 2000, "Stylized Rendering Techniques for Scalable
// Real-Time 3D Animation".

vec3 shading_toon(Surface surface, Material material) {
    Light light = incoming_light(surface);
    float cosine = dot(surface.normal, light.direction);
    cosine = mix(min(cosine, 0.0), cosine, smoothstep(0.0, 0.05, length(light.transmitted)));
    float towards_eye = dot(surface.mesh_normal, surface.to_eye);
    float ink = smoothstep(-0.5, 0.5, (towards_eye - 0.22) / max(fwidth(towards_eye), 1e-4));
    vec3 band = texture(sampler1D(ramp, clamped), cosine / 2.0 + 0.5).rgb;
    return material.color * band * mix(0.02, 1.0, ink) * material.modulation + material.emission;
}
