// Value noise: a random number at each lattice point, blended smoothly between them.
//
// Every peak and every pit is on the lattice, so the grid shows.
//
// Source: Lewis, 1989, "Algorithms for Solid Noise Synthesis".

float value_noise(vec3 point) {
    vec3 share = fade(fract(point));
    float sum = 0.0;
    for (int corner = 0; corner < 8; corner++) {
        ivec3 step = ivec3(corner) >> ivec3(0, 1, 2) & 1;
        vec3 weight = mix(1.0 - share, share, vec3(step));
        float at_corner = 2.0 * lattice_random(ivec3(floor(point)) + step).x - 1.0;
        sum += weight.x * weight.y * weight.z * at_corner;
    }
    return sum;
}

vec4 pattern_value(Place place) {
    return noise_as_grey(place);
}
