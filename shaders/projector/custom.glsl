// A projector of your own. Copy this file, change it, and run: texelscope my_projector.glsl
// Each save reloads it. docs/exercise.md has an exercise.
//
//     point     where the surface is; the object fills the cube from -1 to 1, with y up
//     normal    the way that it faces there
//
// Return its uv: (0, 0) is the top left of the texture, and (1, 1) the bottom right. A jump by a
// whole number is taken for a seam, and mended. This one shines the texture down from above.
vec2 projector_custom(vec3 point, vec3 normal) {
    return (1.0 + point.xz) / 2.0;
}
