// The mesh's own coordinates.
//
// Each vertex has a uv. What is linear across the screen is not uv but q = 1 / depth and q uv, so
// the rasterizer interpolates those and divides:  uv = lerp(q uv) / lerp(q).
//
// Pixels are shaded in 2x2 quads, and the difference from a neighbour gives the slopes of those two
// exactly. The quotient rule then gives the footprint.

Footprint footprint_of(vec2 uv) {
    float q = gl_FragCoord.w;
    vec2 perspective = vec2(dFdx(q), dFdy(q)) / q;
    return Footprint(uv, dFdx(q * uv) / q - uv * perspective.x, dFdy(q * uv) / q - uv * perspective.y, perspective);
}

vec2 projector_mesh(vec3 point, vec3 normal) {
    return mesh_uvs.xy;
}

// Affine interpolation leaves out the division. Each triangle's texture is then only sheared, never
// foreshortened, and it bends where two triangles meet.
Footprint affine_footprint() {
    return Footprint(screen_uv, dFdx(screen_uv), dFdy(screen_uv), vec2(0));
}
