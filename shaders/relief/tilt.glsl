// Reading a normal map, which every relief from normal mapping upwards ends with.
//
// Source: Toksvig, 2005, "Mipmapping Normal Maps", for the normals' variance.

void tilt_by_normal_map(Footprint footprint, inout Surface surface) {
    Footprint own = on_map(MAP_NORMAL, footprint);
    if (LEAN == SWITCH_ON && HAS_NORMAL_MAP) {
        tilt_by_moments(own, surface);
        return;
    }
    vec3 normal_tangent = vec3(0, 0, 1);
    if (HAS_NORMAL_MAP) normal_tangent = filter_data(normal_map, own).xyz * 2.0 - 1.0;
    // A map of two channels has no blue. A unit vector's third part follows from the others.
    if (normal_tangent.z < -0.9) {
        normal_tangent.z = sqrt(max(1.0 - dot(normal_tangent.xy, normal_tangent.xy), 0.0));
    }
    if (settings.normal_green == GREEN_DOWN) normal_tangent.y *= -1.0;

    // Toksvig: the mean of unit normals is the shorter the more they disagree, so its length gives
    // the variance of the bumps that filtering has smoothed away. 8 bits alone lose about 0.003.
    float mean_length = clamp(length(normal_tangent) + 0.003, 0.1, 1.0);
    if (TOKSVIG == SWITCH_ON) {
        float strength = settings.normal_strength;
        surface.normal_variance = (1.0 - mean_length) / mean_length * strength * strength;
    }

    vec2 tilt = normal_tangent.xy * settings.normal_strength * part.normal_scale;
    tilt *= address_direction(own.uv);
    surface.normal = normalize(tilt.x * surface.along_u - tilt.y * surface.along_v
                               + max(normal_tangent.z, 1e-3) * surface.mesh_normal);
}
