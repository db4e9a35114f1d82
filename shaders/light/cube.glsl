// A point light inside a cube map, as a lamp is inside a lantern: the direction from the light to
// the surface looks up what colour gets through. Unlike a projector, it shines all round.

Light light_cube(Surface surface) {
    Light light = light_point(surface);
    light.irradiance *= texture(samplerCube(light_cube_map, clamped), light.direction * vec3(-1, -1, 1)).rgb;
    return light;
}
