// Dynamic reflection: the cube map is drawn anew for each frame, from the middle of the object.
//
// Now it reflects its neighbours. It still looks them up by direction alone, as if they were seen
// from its middle, so whatever is close appears in the wrong place.
//
// Source: Greene, 1986, "Environment Mapping and Other Applications of World Projections".

vec3 reflection_dynamic(Surface surface) {
    vec3 direction = reflect(-surface.to_eye, surface.normal);
    return texture(samplerCube(dynamic_cube, clamped), direction * vec3(1, 1, -1)).rgb;
}
