// Normal mapping: each texel holds a normal, in the surface's own frame.
//
//     (x, y, z) = 2 rgb - 1
//     normal = normalize(x right + y up + z mesh_normal)
//
// "Right" and "up" are those of the image, and v runs down it. Only the lighting changes: seen
// from the side, the surface is still flat.

void relief_normal(inout Footprint footprint, inout Surface surface) {
    vec3 normal_tangent = filter_data(normal_map, footprint).xyz * 2.0 - 1.0;
    vec2 tilt = normal_tangent.xy * settings.normal_strength * address_direction(footprint.uv);
    surface.normal = normalize(tilt.x * surface.along_u - tilt.y * surface.along_v
                               + max(normal_tangent.z, 1e-3) * surface.mesh_normal);
}
