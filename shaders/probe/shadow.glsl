// What the shadow map holds round the pixel, for the diagram of it.

// The sampler only compares, so the stored point in a direction is found by halving.
vec3 stored_point(vec3 from_light) {
    float lit = 0.0, hidden = 4.0;
    for (int halving = 0; halving < 20; halving++) {
        float middle = (lit + hidden) / 2.0;
        if (compare_depth(from_light * middle, false) > 0.5) lit = middle; else hidden = middle;
    }
    return pane.light_position + from_light * lit;
}

// For points along the surface's plane, away from the light: the stored point that each is compared
// with, and how lit it is. First comes a wide fan of them, then one of a few texels, then the
// pixel's own.
void record_shadow_fans(Surface surface) {
    vec3 from_light = surface.position - pane.light_position, normal = surface.mesh_normal;
    vec3 along = from_light - normal * dot(normal, from_light);
    along = normalize(length(along) > 1e-3 * length(from_light) ? along : surface.along_u);
    float facing = max(abs(dot(normal, normalize(from_light))), 0.2);
    vec2 spans = vec2(0.7 * length(from_light), 6.0 * texel_width_at(from_light) / facing);
    record.shadow_along = vec4(along, settings.shadow_bias * texel_width_at(from_light));

    for (int index = 0; index <= 2 * FAN_POINTS; index++) {
        float share = float(index % FAN_POINTS) / float(FAN_POINTS - 1) - 0.5;
        Surface nearby = surface;
        if (index < 2 * FAN_POINTS) nearby.position += along * share * spans[index / FAN_POINTS];
        vec3 lifted = nearby.position - pane.light_position;
        lifted += normal * settings.shadow_bias * texel_width_at(lifted);
        record.shadow_fans[index] = vec4(stored_point(lifted), shadow_map(nearby));
    }
}
