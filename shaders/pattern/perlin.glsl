// Perlin's gradient noise: a random slope at each lattice point, not a random value.
//
//     noise(p) = sum over the cell's corners c of  weight(c) * gradient(c) . (p - c)
//
// It is zero on the lattice, so its peaks and pits fall between, and the grid is hidden.
//
// Source: Perlin, 2002, "Improving Noise".

float perlin_noise(vec3 point) {
    vec3 share = fade(fract(point));
    float sum = 0.0;
    for (int corner = 0; corner < 8; corner++) {
        ivec3 step = ivec3(corner) >> ivec3(0, 1, 2) & 1;
        vec3 weight = mix(1.0 - share, share, vec3(step));
        vec3 gradient = 1.6 * normalize(lattice_random(ivec3(floor(point)) + step) - 0.5);
        sum += weight.x * weight.y * weight.z * dot(gradient, fract(point) - vec3(step));
    }
    return sum;
}

vec4 pattern_perlin(Place place) {
    return noise_as_grey(place);
}
