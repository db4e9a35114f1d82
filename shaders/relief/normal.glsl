// Normal mapping: each texel holds a normal, in the surface's own frame.
//
//     (x, y, z) = 2 rgb - 1
//     normal = normalize(x right + y up + z mesh_normal)
//
// "Right" and "up" are those of the image, and v runs down it. Only the lighting changes: seen
// from the side, the surface is still flat. The lookup is in tilt.glsl.
//
// Source: Peercy, Airey and Cabral, 1997, "Efficient Bump Mapping Hardware".

void relief_normal(inout Footprint footprint, inout Surface surface) {
    tilt_by_normal_map(footprint, surface);
}
