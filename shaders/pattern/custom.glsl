// A pattern of your own. Copy this file, change it, and run: texelscope my_pattern.glsl
// Each save reloads it. docs/exercise.md has an exercise.
//
//     place.point           from 0 to 1 across an object; on a flat scene, (u, v, slice)
//     place.per_x, per_y    how it moves for one pixel to the right, and for one down
//     settings.frequency    the cells in one unit, which the panel sets
//     perlin_noise(point), value_noise(point), cellular_noise(point)    from about -1 to 1
//
// Return a linear colour and its alpha, and leave a height from 0 to 1 for pattern-as=bump.
// This one is stripes, which alias far away.
vec4 pattern_custom(Place place) {
    vec3 point = place.point * settings.frequency;
    pattern_height = 1.0 - mod(floor(point.x), 2.0);
    return vec4(vec3(pattern_height), 1);
}
