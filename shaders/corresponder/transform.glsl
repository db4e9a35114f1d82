// The uv transform: scale, shear, rotate about (0,0), then offset.
//
//     uv' = R H S uv + offset
//
// It moves the coordinates, so the picture does the opposite: a scale of 2 halves each tile.
//
// Source: Akenine-Möller and others, 2018, "Real-Time Rendering", chapter 6.

void transform_uv(inout Footprint footprint, inout Surface surface) {
    if (KEEPS_UV) return;
    mat2 chosen = mat2(pane.uv_matrix);
    mat2 matrix = chosen * mat2(part.tiling.x, 0, 0, part.tiling.y);
    footprint.uv = matrix * footprint.uv + settings.uv_offset + settings.uv_velocity * pane.time;
    footprint.uv_per_x = matrix * footprint.uv_per_x;
    footprint.uv_per_y = matrix * footprint.uv_per_y;

    // A normal map's axes turn with the texture, or its bumps would be lit from the wrong side.
    // Each row of the matrix says which mix of the old directions a new coordinate grows in.
    if (determinant(chosen) != 0.0) {
        mat2 rows = transpose(chosen);
        mat2x3 old_axes = mat2x3(surface.along_u, surface.along_v);
        surface.along_u = old_axes * normalize(rows[0]);
        surface.along_v = old_axes * normalize(rows[1]);
    }
}
