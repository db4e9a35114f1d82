// A shading of your own. Copy this file, change it, and run: texelscope my_shading.glsl
// Each save reloads it. docs/exercise.md has an exercise.
//
//     surface.normal, surface.to_eye    in the world, of length 1
//     material      its color, specular, roughness, metalness, emission and modulation
//     light         its direction, and its irradiance with any shadow
//
// Return the radiance towards the eye. A white, matt surface that faces an irradiance of 1 returns
// 1. This one lacks the lamp's highlight.
vec3 shading_custom(Surface surface, Material material) {
    Light light = incoming_light(surface);
    vec3 diffuse = material.color * (1.0 - material.metalness);
    vec3 f0 = mix(0.04 * material.specular, material.color, material.metalness);
    vec3 highlight = vec3(0);

    vec3 direct = light.irradiance * facing(surface, light) * (diffuse + highlight);
    vec3 ambient = diffuse * (1.0 - f0) * diffuse_ambient(surface)
                 + f0 * glossy_ambient(surface, material.roughness);
    return (direct + ambient) * material.modulation + material.emission;
}
