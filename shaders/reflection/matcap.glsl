// Material capture: a picture of a lit ball, looked up by the normal as the camera sees it.
//
//     uv = (n . right, -n . up) / 2 + 1/2
//
// Any look that can be painted costs one lookup. But the light is fixed to the camera, and a flat
// face gets nearly one colour.
//
// Source: Sloan, Martin, Gooch and Gooch, 2001, "The Lit Sphere: A Model for Capturing NPR Shading
// from Art".

vec3 reflection_matcap(Surface surface) {
    vec3 right = normalize(cross(surface.to_eye, pane.ray_per_y));
    vec3 down = cross(right, surface.to_eye);
    vec2 seen = vec2(dot(surface.normal, right), dot(surface.normal, down));
    return texture(sampler2D(matcap, clamped), seen * 0.495 + 0.5).rgb;
}
