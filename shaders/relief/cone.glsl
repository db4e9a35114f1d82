// Relaxed cone stepping: take the longest step that is known to be safe.
//
// On each texel stands an upside-down cone, as wide as it can be while no ray inside it passes into
// the height field and out again. A map holds each cone's ratio of radius to height; it is made by
// src/content/texels/cones.rs.
//
// The ray is some clearance c above the cone's tip. Going down by d, it moves d |shift| sideways,
// and the cone's radius there is (c - d) ratio. The two are equal where it leaves the cone:
//
//     d = c * ratio / (ratio + |shift|)
//
// A step may end under the field, but then just one crossing lies behind it.
//
// Source: Policarpo and Oliveira, 2007, "Relaxed Cone Stepping for Relief Mapping".

// A point of the ray.
struct RayPoint {
    float depth;
    float clearance;
};

RayPoint point_at(ReliefRay ray, float depth) {
    return RayPoint(depth, clearance(ray, depth));
}

// How far down the ray may go from this point. The map holds the ratio's square root, which gives
// narrow cones more of its bits.
float safe_step(ReliefRay ray, RayPoint from) {
    vec2 uv = height_uv(ray.uv + from.depth * ray.shift);
    float root = textureLod(sampler2D(cone_map, like_heights), uv, 0.0).r;
    return from.clearance * root * root / (root * root + length(ray.shift) + 1e-9);
}

// The secant method: take the field between the two points to be straight, try where the ray would
// cross that, and keep the side that still holds the crossing.
float secant(RayPoint above, RayPoint below) {
    return mix(above.depth, below.depth, above.clearance / (above.clearance - below.clearance));
}

// A CPU driver runs every line for pixels that have no need of it, and writes out in full a loop
// whose count it knows. So both loops test at their ends, against a count that varies.
float crossing_between(RayPoint above, RayPoint below, ReliefRay ray, float depth_per_texel) {
    int last_step = steps_taken + 3;
    if (below.depth - above.depth >= 2.0 * depth_per_texel) do {
        RayPoint guess = point_at(ray, secant(above, below));
        if (guess.clearance > 0.0) above = guess; else below = guess;
        if (abs(guess.clearance) < 0.1 * depth_per_texel) break;
    } while (steps_taken < last_step && below.depth - above.depth >= 2.0 * depth_per_texel);
    return secant(above, below);
}

void relief_cone(inout Footprint footprint, inout Surface surface) {
    ReliefRay ray = ray_from(surface.to_eye, footprint, surface);
    // How far the ray goes down while it passes over one texel.
    float depth_per_texel = 1.0 / max(length(ray.shift * vec2(textureSize(height_map, 0))), 1.0);

    RayPoint above = point_at(ray, 0.0), below = above;
    if (above.clearance > 0.0) do {
        // Safe steps shrink as the field comes near, and by themselves would never reach it.
        float least_step = min(1.5 * depth_per_texel, above.clearance + 0.01);
        float depth = min(above.depth + max(safe_step(ray, above), least_step), 1.0);
        RayPoint next = point_at(ray, depth);
        if (next.clearance > 0.0) above = next; else below = next;
    } while (below.clearance > 0.0 && steps_taken < settings.relief_steps);

    bool has_crossed = above.clearance > 0.0 && below.clearance <= 0.0;
    float depth = has_crossed ? crossing_between(above, below, ray, depth_per_texel) : above.depth;
    land_and_shadow(ray, depth, footprint, surface);
}
