// A filter of your own. Copy this file, change it, and run: texelscope my_filter.glsl
// Each save reloads it, and M scores it against the reference. docs/exercise.md has an exercise.
//
//     footprint.uv          what the pixel's centre sees
//     footprint.uv_per_x    how that changes for one pixel to the right; uv_per_y, for one down
//     textureSize(map, 0)   the texels along each side of level 0
//     settings.taps         the budget that the panel sets
//
//     tap(map, uv, level, weight)    one trilinear fetch times its weight; the inspector shows it
//
// Return the sum of your taps, whose weights should add up to 1. This one is only bilinear.
vec4 filter_custom(sampler2D map, Footprint footprint) {
    return tap(map, footprint.uv, 0.0, 1.0);
}
