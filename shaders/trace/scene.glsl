// The scene's triangles, as src/content/traced.rs lays them out in cells of four words.

const uint IS_ONE_SIDED = 1u << 16, IS_GUIDE = 1u << 17, PART_BITS = 0xffffu;

struct Triangle {
    vec3 corner;
    vec3 to_second;
    vec3 to_third;
    uint traits;  // the part's number, and the two bits above
    int holes;    // the cell that tells of its alpha, or 0
};

vec4 scene_floats(int index) {
    return uintBitsToFloat(cell_of(scene_cells, index));
}

Triangle triangle_at(int triangle) {
    uvec4 first = cell_of(scene_cells, 4 * triangle);
    uvec4 second = cell_of(scene_cells, 4 * triangle + 1);
    return Triangle(uintBitsToFloat(first.xyz), uintBitsToFloat(second.xyz),
                    scene_floats(4 * triangle + 2).xyz, first.w, int(second.w));
}

// Each has three cells: its normal and its colour, its tangent, and its two uv.
ivec3 vertices_of(int triangle) {
    return trace.first_vertex + 3 * ivec3(cell_of(scene_cells, 4 * triangle + 3).xyz);
}

// `shares` are those of the second corner and the third.
vec4 interpolated(mat3x4 corners, vec2 shares) {
    return corners * vec3(1.0 - shares.x - shares.y, shares);
}

mat3x4 corner_floats(ivec3 cells) {
    return mat3x4(scene_floats(cells.x), scene_floats(cells.y), scene_floats(cells.z));
}

mat3x4 corner_colors(ivec3 vertices) {
    return mat3x4(unpackUnorm4x8(cell_of(scene_cells, vertices.x).w),
                  unpackUnorm4x8(cell_of(scene_cells, vertices.y).w),
                  unpackUnorm4x8(cell_of(scene_cells, vertices.z).w));
}

// The bilinear alpha of level 0. Each word of its table holds the four texels round a point.
float alpha_at(int holes, vec4 uvs) {
    vec4 u_row = scene_floats(holes), v_row = scene_floats(holes + 1);
    vec4 crop = scene_floats(holes + 2);
    ivec4 form = ivec4(cell_of(scene_cells, holes + 3));
    vec3 given = vec3(u_row.w != 0.0 ? uvs.zw : uvs.xy, 1);
    vec2 uv = vec2(dot(u_row.xyz, given), dot(v_row.xyz, given));
    vec2 inside = vec2(address_coordinate(form.x, uv.x), address_coordinate(form.y, uv.y));
    bool is_border = form.x == ADDRESS_BORDER && inside.x != uv.x
                  || form.y == ADDRESS_BORDER && inside.y != uv.y;

    vec2 point = clamp(mix(crop.xy, crop.zw, inside), 0.0, 1.0) * vec2(form.zw) + 0.5;
    int word = int(point.y) * (form.z + 1) + int(point.x);
    uvec4 words = cell_of(scene_cells, holes + 4 + (word >> 2));
    uvec2 two = (word & 2) == 0 ? words.xy : words.zw;
    vec4 texels = unpackUnorm4x8((word & 1) == 0 ? two.x : two.y);
    vec2 rows = mix(texels.xz, texels.yw, fract(point.x));
    return is_border ? 1.0 : mix(rows.x, rows.y, fract(point.y));
}

// Alpha is either cut off, or is the chance that a ray is stopped.
bool is_solid(int triangle, int holes, vec2 shares) {
    ivec3 vertices = vertices_of(triangle);
    float alpha = alpha_at(holes, interpolated(corner_floats(vertices + 2), shares));
    alpha *= interpolated(corner_colors(vertices), shares).a;
    alpha *= scene_floats(holes + 1).w;
    float cutoff = scene_floats(4 * triangle + 2).w;
    return cutoff >= 0.0 ? alpha >= cutoff : alpha > sample_pair(FOR_HOLES + triangle).x;
}
