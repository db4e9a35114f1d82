// The point that a ray has met, in the terms that pipeline.glsl has from a rasterizer.

struct Hit {
    int triangle;
    vec3 plane_normal;  // the triangle's own, on the side that is seen
    bool is_front;
    float depth;        // of a ray's origin in the relief under the triangle, in the world's units
    vec3 per_x;         // two tiny steps along the triangle, which stand in for those of a pixel
    vec3 per_y;
    vec2 uv_per_x;
    vec2 uv_per_y;
};

int triangle_in_slot() {
    vec2 found = texelFetch(path_hits, ivec2(gl_FragCoord.xy), 0).xy;
    is_own_slot = found.y == depth_of(part.number);
    return max(int(found.x), 0);
}

Hit hit_of(Path path, int triangle) {
    Hit hit;
    hit.triangle = triangle;
    Triangle own = triangle_at(hit.triangle);
    vec3 across = cross(own.to_second, own.to_third), normal = normalize(across);
    vec3 from_corner = path.origin - own.corner;
    float distance = -dot(from_corner, normal) / dot(path.direction, normal);
    if (path.known_hit < 0) from_corner += distance * path.direction;
    float above = dot(from_corner, normal);
    hit.is_front = path.known_hit >= 0 ? above <= 0.0 : dot(path.direction, normal) < 0.0;
    hit.plane_normal = hit.is_front ? normal : -normal;
    hit.depth = path.known_hit >= 0 ? abs(above) : 0.0;
    position_world = own.corner + from_corner - above * normal;

    mat2x3 gradients = mat2x3(cross(own.to_third, normal), cross(normal, own.to_second));
    gradients /= length(across);
    vec2 shares = from_corner * gradients;
    ivec3 vertices = vertices_of(hit.triangle);
    mat3x4 uvs = corner_floats(vertices + 2);
    normal_world = interpolated(corner_floats(vertices), shares).xyz;
    tangent_world = interpolated(corner_floats(vertices + 1), shares);
    vertex_color = interpolated(corner_colors(vertices), shares);
    mesh_uv = screen_uv = interpolated(uvs, shares).xy;
    second_mesh_uv = interpolated(uvs, shares).zw;

    mat3 frame = frame_round(normalize(normal_world));
    float step = 3e-4 / length(part.unit_from_world[0].xyz);
    hit.per_x = step * frame[0];
    hit.per_y = step * frame[1];
    mat2 uv_sides = mat2(uvs[1].xy - uvs[0].xy, uvs[2].xy - uvs[0].xy);
    hit.uv_per_x = uv_sides * (hit.per_x * gradients);
    hit.uv_per_y = uv_sides * (hit.per_y * gradients);
    return hit;
}

// Far enough off its triangle that rounding cannot put it behind.
vec3 lifted(vec3 point, vec3 normal) {
    vec3 size = max(abs(point), abs(pane.eye));
    return point + normal * 2e-5 * max(size.x, max(size.y, size.z));
}
