// A projected light: a point light that shines through a slide.
//
// Treat the projector as a camera. The place where it would see a point is the place on the slide
// that lights it:
//
//     (x, y, z, w) = projector_from_world * position,     uv = (x, y) / w / 2 + 1/2
//
// Behind the projector w is negative, and the division alone would throw a second, upside-down
// picture there.
//
// Source: Segal, Korobkin, van Widenfelt, Foran and Haeberli, 1992, "Fast Shadows and Lighting
// Effects Using Texture Mapping".

Light light_projected(Surface surface) {
    vec4 clip = pane.projector_from_world * vec4(surface.position, 1);
    vec2 on_slide = clip.xy / clip.w;
    vec3 transmitted = texture(sampler2D(slide, clamped), on_slide * 0.5 + 0.5).rgb;

    // The edge fades over its last pixel, on the inside, so that nothing outside is lit.
    vec2 inside = clamp((1.0 - abs(on_slide)) / max(fwidth(on_slide), 1e-6), 0.0, 1.0);

    Light light = light_point(surface);
    light.transmitted = clip.w > 0.0 ? transmitted * inside.x * inside.y : vec3(0);
    return light;
}
