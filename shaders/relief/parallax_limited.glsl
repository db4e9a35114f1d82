// Parallax mapping with offset limiting: leave out the division by view.z.
//
//     uv' = uv - depth(uv) * view.xy
//
// The step is never longer than the depth, so nothing smears. At a grazing view it is too short,
// and the relief flattens.
//
// Source: Welsh, 2004, "Parallax Mapping with Offset Limiting: A Per-Pixel Approximation of Uneven
// Surfaces".

void relief_parallax_limited(inout Footprint footprint, inout Surface surface) {
    ReliefRay ray = ray_from(surface.to_eye, footprint, surface);
    float view_z = max(dot(surface.to_eye, surface.mesh_normal), 0.05);
    land(ray, clearance(ray, 0.0) * view_z, footprint, surface);
}
