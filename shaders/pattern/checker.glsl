// A checker: the product of a square wave along each axis.
//
// A formula has no mip levels, so far away it aliases. But this one can be integrated: the integral
// of a square wave is a triangle wave, and its mean over a box is the difference of two values of
// that.
//
// Source: Ebert, Musgrave, Peachey, Perlin and Worley, 2003, "Texturing and Modeling".

vec3 triangle_wave(vec3 x) {
    return 1.0 - abs(mod(x, 2.0) - 1.0);
}

vec4 pattern_checker(Place place) {
    // Off the lattice, or a face that lies in one of its planes would flicker.
    vec3 point = place.point * settings.frequency;
    if (IS_PLANAR) point.z += 0.5; else point += 0.01;
    vec3 width = max((abs(place.per_x) + abs(place.per_y)) * settings.frequency, 4e-3);
    vec3 mean = (triangle_wave(point + width / 2.0) - triangle_wave(point - width / 2.0)) / width;
    vec3 wave = settings.band_limit == SWITCH_ON ? mean : 1.0 - 2.0 * mod(floor(point), 2.0);
    pattern_height = clamp(0.5 + 0.5 * wave.x * wave.y * wave.z, 0.0, 1.0);
    return vec4(vec3(pattern_height), 1);
}
