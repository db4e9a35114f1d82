// Parallax occlusion mapping: follow the view ray into the height field, and show what it hits.
//
// Step down in equal layers until the ray is under the field. It crossed somewhere in the last
// step; taking the field there as a straight line, with clearances a > 0 before and b <= 0 after,
//
//     depth = depth_before + step * a / (a - b)
//
// Bumps hide and shadow each other. The outline of the mesh stays as smooth as ever.
//
// Source: Tatarchuk, 2006, "Dynamic Parallax Occlusion Mapping with Approximate Soft Shadows".

void relief_occlusion(inout Footprint footprint, inout Surface surface) {
    ReliefRay ray = ray_from(surface.to_eye, footprint, surface);
    int layers = layer_count(surface);
    float step_depth = 1.0 / float(layers);

    float depth = 0.0;
    float before = clearance(ray, 0.0);
    for (int layer = 0; layer < layers && before > 0.0; layer++) {
        float after = clearance(ray, depth + step_depth);
        depth += after > 0.0 ? step_depth : step_depth * before / (before - after);
        before = after;
    }
    land_and_shadow(ray, depth, footprint, surface);
}
