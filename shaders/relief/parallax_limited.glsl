// Parallax mapping with offset limiting: leave out the division by view.z.
//
//     uv' = uv - depth(uv) * view.xy
//
// The step is never longer than the depth, so nothing smears. At a grazing view it is too short,
// and the relief flattens.

void relief_parallax_limited(inout Footprint footprint, inout Surface surface) {
    ReliefRay ray = ray_from(surface.to_eye, footprint, surface);
    land(ray, clearance(ray, 0.0) * max(dot(surface.to_eye, surface.mesh_normal), 0.05), footprint, surface);
}
