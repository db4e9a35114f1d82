// Worley's cellular noise: scatter one point in each cell of the lattice, and take the distance to
// the nearest. It is dark at the points, with ridges halfway between them.
//
// Source: Worley, 1996, "A Cellular Texture Basis Function".

float cellular_noise(vec3 point) {
    float nearest = 2.0;
    for (int neighbour = 0; neighbour < 27; neighbour++) {
        ivec3 step = ivec3(neighbour % 3, neighbour / 3 % 3, neighbour / 9) - 1;
        vec3 scattered = vec3(step) + lattice_random(ivec3(floor(point)) + step);
        nearest = min(nearest, distance(fract(point), scattered));
    }
    return 2.0 * nearest - 1.0;
}

vec4 pattern_cellular(Place place) {
    return noise_as_grey(place);
}
