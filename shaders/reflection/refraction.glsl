// Refraction: the view ray bends into the surface by Snell's law, sin(in) = ior * sin(out).
// Fresnel's equations say how much is mirrored instead: little head-on, and all at a grazing view.
//
// Only the first surface bends the ray. A real glass ball bends it again on the way out, which
// would need a second surface that a lookup by direction knows nothing of.
//
// Source: Fernando and Kilgard, 2003, "The Cg Tutorial", chapter 7.

vec3 reflection_refraction(Surface surface) {
    float cos_in = clamp(dot(surface.normal, surface.to_eye), 1e-4, 1.0);
    float cos_out = sqrt(1.0 - (1.0 - cos_in * cos_in) / (settings.ior * settings.ior));
    float across = (cos_in - settings.ior * cos_out) / (cos_in + settings.ior * cos_out);
    float along = (settings.ior * cos_in - cos_out) / (settings.ior * cos_in + cos_out);
    float mirrored = (across * across + along * along) / 2.0;
    vec3 bent = refract(-surface.to_eye, surface.normal, 1.0 / settings.ior);
    return mirrored * environment_radiance(reflect(-surface.to_eye, surface.normal))
         + (1.0 - mirrored) * environment_radiance(bent);
}
