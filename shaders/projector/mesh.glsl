// The mesh's own coordinates.
//
// Each vertex has a uv, and the rasterizer interpolates it with perspective correction:
//     uv = lerp(uv / w) / lerp(1 / w)
// Pixels are shaded in 2x2 quads, so the difference from a neighbour gives the footprint.

Footprint project_mesh(vec2 interpolated_uv) {
    return Footprint(interpolated_uv, dFdx(interpolated_uv), dFdy(interpolated_uv));
}
