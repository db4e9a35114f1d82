// LEAN mapping: store the bumps' slopes and their squares, since means of those can be filtered.
//
//     s = (n.x, n.y) / n.z,     spread = mean(s s^T) - mean(s) mean(s)^T
//
// The mean slope tilts the normal. The spread is what filtering has smoothed away, and it widens
// the highlight: more one way than the other if the bumps are grooves, which Toksvig's one number
// cannot.
//
// Source: Olano and Baker, 2010, "LEAN Mapping".

// The mean slopes have taken the normal map's place. Both maps count green as up.
void tilt_by_moments(Footprint own, inout Surface surface) {
    vec2 mean = filter_data(normal_map, own).xy;
    vec3 spread = filter_data(moment_map, own).xyz - mean.xyx * mean.xyy;
    spread.xy = max(spread.xy, 0.0);
    spread.z = clamp(spread.z, -sqrt(spread.x * spread.y), sqrt(spread.x * spread.y));

    vec2 scale = vec2(1, settings.normal_green == GREEN_DOWN ? 1 : -1) * address_direction(own.uv);
    scale *= settings.normal_strength * part.normal_scale;
    mean *= scale;
    surface.slope_spread = spread * scale.xyx * scale.xyy;
    surface.normal_variance = (surface.slope_spread.x + surface.slope_spread.y) / 2.0;
    vec3 tilted = mean.x * surface.along_u + mean.y * surface.along_v + surface.mesh_normal;
    surface.normal = normalize(tilted);
}
