// Cube environment mapping: bounce the view ray, and look its direction up in six square pictures.
//
//     r = 2 (n . v) n - v
//
// The largest component of r picks the face; the other two, divided by it, are the place on it.
// Only the direction counts, as if the world were infinitely far away. So an object reflects
// neither its neighbours nor itself.
//
// Source: Greene, 1986, "Environment Mapping and Other Applications of World Projections".

vec3 reflection_cube(Surface surface) {
    return environment_radiance(reflect(-surface.to_eye, surface.normal));
}
