// Parallax mapping: read the depth once, and guess that it is the same where the ray comes down.
//
//     uv' = uv - depth(uv) * view.xy / view.z
//
// On gentle slopes that is nearly right. At a grazing view the division makes the step long, the
// guess is wild, and the texture smears.
//
// Source: Kaneko and others, 2001, "Detailed Shape Representation with Parallax Mapping".

void relief_parallax(inout Footprint footprint, inout Surface surface) {
    ReliefRay ray = ray_from(surface.to_eye, footprint, surface);
    land(ray, clearance(ray, 0.0), footprint, surface);
}
