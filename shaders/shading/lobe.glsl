// The highlight of a surface whose bumps are known only by their slopes' mean and spread: see
// relief/lean.glsl. Spreads add, so the material's own roughness joins in as  A = 2 spread + a2 I.
//
//     D = falloff(d^T A^-1 d) / (sqrt(det A) cos^4),     d = the half vector's slope - the mean
//
// Source: Olano and Baker, 2010, "LEAN Mapping".

struct Lobe {
    float height;    // 1 / (sqrt(det A) cos^4)
    float distance;  // d^T A^-1 d
};

vec2 slope_of(vec3 direction, Surface surface) {
    vec2 along = vec2(dot(direction, surface.along_u), dot(direction, surface.along_v));
    return along / max(dot(direction, surface.mesh_normal), 1e-2);
}

Lobe lean_lobe(Surface surface, vec3 halfway, float a2) {
    vec3 a = 2.0 * surface.slope_spread + vec3(a2, a2, 0);
    float determinant = max(a.x * a.y - a.z * a.z, a2 * a2);
    vec2 d = slope_of(halfway, surface) - slope_of(surface.normal, surface);
    float cosine = max(dot(halfway, surface.mesh_normal), 1e-2);
    return Lobe(inversesqrt(determinant) / pow(cosine, 4.0),
                (d.x * d.x * a.y - 2.0 * d.x * d.y * a.z + d.y * d.y * a.x) / determinant);
}
