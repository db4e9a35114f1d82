// Relaxed cone stepping: on each texel stands an upside-down cone, as wide as it can be while no ray
// inside it passes into the height field and out again. So the ray may jump to the cone's side:
//
//     step = clearance * ratio / (ratio + |shift|),     ratio = the cone's radius over its height
//
// Once it is under the field there is just one crossing behind it, which a few secant steps find.
// src/content/texels/cones.rs makes the map.

void relief_cone(inout Footprint footprint, inout Surface surface) {
    ReliefRay ray = ray_from(surface.to_eye, footprint, surface);
    float texel_depth = 1.0 / max(length(ray.shift * vec2(textureSize(height_map, 0))), 1.0);

    // Each is a depth and the clearance there.
    vec2 above = vec2(0.0, clearance(ray, 0.0)), below = above;
    while (below.y > 0.0 && steps_taken < settings.relief_steps) {
        above = below;
        vec2 uv = on_map(MAP_HEIGHT, Footprint(ray.uv + above.x * ray.shift, vec2(0), vec2(0), vec2(0))).uv;
        float root = textureLod(sampler2D(cone_map, like_heights), sampler_uv(uv), 0.0).r;
        float step = above.y * root * root / (root * root + length(ray.shift) + 1e-9);
        // Cones that only ever approach the field would never land.
        below.x = min(above.x + max(step, min(1.5 * texel_depth, above.y + 0.01)), 1.0);
        below.y = clearance(ray, below.x);
    }
    float depth = below.x;
    for (int secant = 0; secant < 4 && below.y < 0.0; secant++) {
        depth = mix(above.x, below.x, above.y / (above.y - below.y));
        if (below.x - above.x < 2.0 * texel_depth) break;
        vec2 middle = vec2(depth, clearance(ray, depth));
        if (abs(middle.y) < 0.1 * texel_depth) break;
        if (middle.y > 0.0) above = middle; else below = middle;
    }
    land(ray, depth, footprint, surface);
}
