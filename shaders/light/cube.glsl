// A point light inside a cube map, as a lamp is inside a lantern: the direction from the light to
// the surface looks up what colour gets through. Unlike a projector, it shines all round.
//
// Source: Akenine-Möller and others, 2018, "Real-Time Rendering", chapter 7.

Light light_cube(Surface surface) {
    Light light = light_point(surface);
    vec3 from_light = light.direction * vec3(-1, -1, 1);  // in the cube's left-handed space
    light.transmitted = texture(samplerCube(light_cube_map, clamped), from_light).rgb;
    return light;
}
