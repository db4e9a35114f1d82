// Shadow mapping: a cube map, drawn from the light, holds the depth of the nearest surface in each
// direction. A point that is farther than that is in shadow.
//
//     lit = depth(point) >= stored depth,     depth = near / (distance along the face's axis)
//
// A texel stands for a whole patch of a sloping surface, which would shadow half of itself. So the
// point is first lifted along its normal. Averaging a few comparisons softens the edge.

float shadow_map_depth(vec3 from_light) {
    vec3 extent = abs(from_light);
    return pane.shadow_near / max(extent.x, max(extent.y, extent.z));
}

float shadow_map(Surface surface) {
    vec3 from_light = surface.position - pane.light_position;
    float texel_width = 2.0 * length(from_light) / float(textureSize(shadow_cube, 0).x);
    from_light += surface.mesh_normal * 2.0 * texel_width;

    vec3 across = normalize(surface.along_u) * 0.9 * texel_width;
    vec3 along = cross(surface.mesh_normal, across);
    float lit = 0.0;
    for (int tap = 0; tap < 4; tap++) {
        vec3 point = from_light + ((tap & 1) == 0 ? across : along) * (tap < 2 ? 1.0 : -1.0);
        lit += texture(shadow_cube, vec4(point, shadow_map_depth(point)));
    }
    return lit / 4.0;
}
