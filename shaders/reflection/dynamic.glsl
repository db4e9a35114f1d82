// Dynamic reflection: the cube map is drawn anew for each frame, from the middle of the object.
//
// Now it reflects its neighbours. It still looks them up by direction alone, as if they were seen
// from its middle, so whatever is close appears in the wrong place.

vec3 reflection_dynamic(Surface surface) {
    return environment_radiance(reflect(-surface.to_eye, surface.normal));
}
