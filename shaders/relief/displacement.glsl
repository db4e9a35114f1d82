// Displacement: the mesh is cut into many triangles, and each vertex really moves.
//
//     position' = position - (1 - height) * depth * normal
//
// So outlines and cast shadows are right, which no other relief manages. src/content/edits/ moves
// the vertices; the normal map still supplies the detail between them.
//
// Source: Cook, 1984, "Shade Trees".

void relief_displacement(inout Footprint footprint, inout Surface surface) {
    tilt_by_normal_map(footprint, surface);
}
