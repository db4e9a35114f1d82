// Blinn's bump map of offset vectors: each texel holds two numbers, which say how far to push the
// normal along u and along v.
//
//     normal = normalize(mesh_normal + b_u along_u + b_v along_v)
//
// They are the height's slopes, with the sign changed. The map takes the normal map's place.
//
// Source: Blinn, 1978, "Simulation of Wrinkled Surfaces".

void relief_bump_offset(inout Footprint footprint, inout Surface surface) {
    Footprint own = on_map(MAP_NORMAL, footprint);
    vec2 offset = filter_data(normal_map, own).xy * settings.relief_depth;
    offset *= address_direction(own.uv);
    vec3 pushed = surface.mesh_normal + offset.x * surface.along_u + offset.y * surface.along_v;
    surface.normal = normalize(pushed);
}
