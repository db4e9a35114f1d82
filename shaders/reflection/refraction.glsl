// Refraction: the view ray bends into the surface by Snell's law, sin(in) = ior * sin(out).
// Fresnel's equations say how much is mirrored instead: little head-on, and all at a grazing view.
//
// Only the first surface bends the ray. A real glass ball bends it again on the way out, which
// would need a second surface that a lookup by direction knows nothing of.
//
// Source: Fernando and Kilgard, 2003, "The Cg Tutorial", chapter 7.

// `ior` is that of the far side over that of the near one. Leaving glass, all may be mirrored.
float fresnel(float cos_in, float ior) {
    float cos_out = sqrt(max(1.0 - (1.0 - cos_in * cos_in) / (ior * ior), 0.0));
    float across = (cos_in - ior * cos_out) / (cos_in + ior * cos_out);
    float along = (ior * cos_in - cos_out) / (ior * cos_in + cos_out);
    return (across * across + along * along) / 2.0;
}

vec3 reflection_refraction(Surface surface) {
    float mirrored = fresnel(clamp(dot(surface.normal, surface.to_eye), 1e-4, 1.0), settings.ior);
    vec3 bent = refract(-surface.to_eye, surface.normal, 1.0 / settings.ior);
    return mirrored * environment_radiance(reflect(-surface.to_eye, surface.normal))
         + (1.0 - mirrored) * environment_radiance(bent);
}
