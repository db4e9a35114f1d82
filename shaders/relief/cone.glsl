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
float crossing_between(ReliefRay ray, RayPoint above, RayPoint below, float depth_per_texel) {
    const int MOST_TRIES = 4;
    float depth = below.depth;
    for (int tries = 0; tries < MOST_TRIES && below.clearance < 0.0; tries++) {
        float share = above.clearance / (above.clearance - below.clearance);
        depth = mix(above.depth, below.depth, share);
        if (below.depth - above.depth < 2.0 * depth_per_texel) break;

        RayPoint guess = point_at(ray, depth);
        if (abs(guess.clearance) < 0.1 * depth_per_texel) break;
        if (guess.clearance > 0.0) above = guess; else below = guess;
    }
    return depth;
}

void relief_cone(inout Footprint footprint, inout Surface surface) {
    ReliefRay ray = ray_from(surface.to_eye, footprint, surface);
    // How far the ray goes down while it passes over one texel.
    float depth_per_texel = 1.0 / max(length(ray.shift * vec2(textureSize(height_map, 0))), 1.0);

    RayPoint before = point_at(ray, 0.0), now = before;
    while (now.clearance > 0.0 && steps_taken < settings.relief_steps) {
        before = now;
        // Safe steps shrink as the field comes near, and by themselves would never reach it.
        float least_step = min(1.5 * depth_per_texel, before.clearance + 0.01);
        now = point_at(ray, min(before.depth + max(safe_step(ray, before), least_step), 1.0));
    }
    land_and_shadow(ray, crossing_between(ray, before, now, depth_per_texel), footprint, surface);
}
