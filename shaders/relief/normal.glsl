// Normal mapping: each texel holds a normal, in the surface's own frame.
//
//     (x, y, z) = 2 rgb - 1
//     normal = normalize(x right + y up + z mesh_normal)
//
// "Right" and "up" are those of the image, and v runs down it. Only the lighting changes: seen
// from the side, the surface is still flat.

void relief_normal(inout Footprint footprint, inout Surface surface) {
    Footprint own = on_map(MAP_NORMAL, footprint);
    vec3 normal_tangent = HAS_MAP(MAP_NORMAL) ? filter_data(normal_map, own).xyz * 2.0 - 1.0 : vec3(0, 0, 1);
    // A map of two channels has no blue. A unit vector's third part follows from the others.
    if (normal_tangent.z < -0.9) normal_tangent.z = sqrt(max(1.0 - dot(normal_tangent.xy, normal_tangent.xy), 0.0));
    if (settings.normal_green == GREEN_DOWN) normal_tangent.y *= -1.0;
    vec2 tilt = normal_tangent.xy * settings.normal_strength * part.normal_scale * address_direction(own.uv);
    surface.normal = normalize(tilt.x * surface.along_u - tilt.y * surface.along_v
                               + max(normal_tangent.z, 1e-3) * surface.mesh_normal);
}
