// Sphere mapping: the map is a photograph of a mirror ball, taken from far along +z. The ball sends
// the direction r to the camera where its normal is halfway between the two:
//
//     n = normalize(r + (0, 0, 1)),     uv = (n.x, -n.y) / 2 + 1/2
//
// All of its rim is the one direction straight behind it. From the other side that shows as a
// pucker.
//
// Source: Miller and Hoffman, 1984, "Illumination and Reflection Maps: Simulated Objects in
// Simulated and Real Environments".

vec3 reflection_sphere(Surface surface) {
    vec3 ball_normal = normalize(reflect(-surface.to_eye, surface.normal) + vec3(0, 0, 1.00001));
    vec2 uv = vec2(ball_normal.x, -ball_normal.y) / 2.0 + 0.5;
    return texture(sampler2D(sphere_map, clamped), uv).rgb;
}
