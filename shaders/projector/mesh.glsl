// The mesh's own coordinates.
//
// Each vertex has a uv. What is linear across the screen is not uv but q = 1 / depth and q uv, so
// the rasterizer interpolates those and divides:  uv = lerp(q uv) / lerp(q).
//
// Pixels are shaded in 2x2 quads, and the difference from a neighbour gives the slopes of those two
// exactly. The quotient rule then gives the footprint.
//
// Source: Heckbert and Moreton, 1991, "Interpolation for Polygon Texture Mapping and Shading".

Footprint footprint_of(vec2 uv) {
    float q = gl_FragCoord.w;
    vec2 perspective = vec2(dFdx(q), dFdy(q)) / q;
    vec2 uv_per_x = dFdx(q * uv) / q - uv * perspective.x;
    vec2 uv_per_y = dFdy(q * uv) / q - uv * perspective.y;
    return Footprint(uv, uv_per_x, uv_per_y, perspective);
}

vec2 projector_mesh(vec3 point, vec3 normal) {
    return mesh_uv;
}

// Affine interpolation leaves out the division. Each triangle's texture is then only sheared, never
// foreshortened, and it bends where two triangles meet.
Footprint affine_footprint() {
    return Footprint(screen_uv, dFdx(screen_uv), dFdy(screen_uv), vec2(0));
}
