// Parallax occlusion mapping: follow the view ray into the height field, and show what it hits.
//
// Step down in equal layers until the ray is under the field. It crossed somewhere in the last
// step; taking the field there as a straight line, with clearances a > 0 before and b <= 0 after,
//
//     depth = depth_before + step * a / (a - b)
//
// Bumps now hide what is behind them. The outline of the mesh stays as smooth as ever.

#include "relief/ray.glsl"

void relief_occlusion(inout Footprint footprint, inout Surface surface) {
    ReliefRay ray = relief_ray(footprint, surface);
    float step_depth = 1.0 / float(settings.relief_steps);

    float depth = 0.0;
    float before = clearance(ray, 0.0);
    for (int layer = 0; layer < settings.relief_steps && before > 0.0; layer++) {
        float after = clearance(ray, depth + step_depth);
        depth += after > 0.0 ? step_depth : step_depth * before / (before - after);
        before = after;
    }

    // The footprint keeps its sides: differences of the shifted uv would jump at every edge.
    footprint.uv += depth * ray.shift;
    relief_normal(footprint, surface);
}
