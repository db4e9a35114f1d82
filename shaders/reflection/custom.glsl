// A reflection of your own. Copy this file, change it, and run: texelscope my_reflection.glsl
// Each save reloads it. docs/exercise.md has an exercise.
//
//     surface.position, surface.normal, surface.to_eye    in the world; the last two have length 1
//     environment_radiance(direction)    the light that comes from there
//
// Return what the mirror shows. This one looks along the normal, which no mirror does.
vec3 reflection_custom(Surface surface) {
    return environment_radiance(surface.normal);
}
