// Shadow mapping: a cube map, drawn from the light, holds the depth of the nearest surface in each
// direction. A point that is farther than that is in shadow.
//
//     lit = depth(point) >= stored depth,     depth = near / (distance along the face's axis)
//
// A texel stands for a whole patch of a sloping surface, which would shadow half of itself: acne.
// So the point is first lifted by a bias; too much, and shadows come loose from their objects.
// Percentage-closer filtering averages several comparisons, never the depths.
//
// Source: Williams, 1978, "Casting Curved Shadows on Curved Surfaces"; Reeves, Salesin and Cook,
// 1987, "Rendering Antialiased Shadows with Depth Maps".

float along_axis(vec3 from_light) {
    return max(abs(from_light.x), max(abs(from_light.y), abs(from_light.z)));
}

// The sampler blends the four nearest comparisons, unless the direction is a texel's very centre.
float compare_depth(vec3 from_light, bool blends) {
    float distance = along_axis(from_light), half_side = float(textureSize(shadow_cube, 0).x) / 2.0;
    vec3 on_cube = from_light / distance;
    vec3 centred = (floor(on_cube * half_side + half_side) + 0.5) / half_side - 1.0;
    centred = mix(centred, on_cube, equal(abs(from_light), vec3(distance)));
    vec4 direction_and_depth = vec4(blends ? on_cube : centred, pane.shadow_near / distance);
    return textureGrad(shadow_cube, direction_and_depth, vec3(0), vec3(0));
}

float texel_width_at(vec3 from_light) {
    return 2.0 * along_axis(from_light) / float(textureSize(shadow_cube, 0).x);
}

float shadow_map(Surface surface) {
    vec3 from_light = surface.position - pane.light_position;
    float texel_width = texel_width_at(from_light);
    from_light += surface.mesh_normal * settings.shadow_bias * texel_width;

    // The comparisons lie in the surface's own plane, so that a wide kernel needs no more bias.
    vec3 across = normalize(surface.along_u) * texel_width;
    vec3 along = cross(surface.mesh_normal, across);
    int side = max(settings.shadow_pcf - 1, 1);
    float lit = 0.0;
    for (int tap = 0; tap < side * side; tap++) {
        vec2 offset = vec2(tap % side, tap / side) - float(side - 1) / 2.0;
        vec3 nearby = from_light + offset.x * across + offset.y * along;
        lit += compare_depth(nearby, settings.shadow_pcf > 1);
    }
    return lit / float(side * side);
}
