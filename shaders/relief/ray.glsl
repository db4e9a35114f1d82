// The view ray, inside the slab of relief that lies under the mesh.
//
// Depth runs from 0 at the mesh, where the height map is white, to 1 where it is black.
// At depth d the ray is over  uv + d * shift.

struct ReliefRay {
    vec2 uv;
    vec2 shift;
    float level;  // chosen before any loop: inside one, neighbouring pixels go their own ways
};

ReliefRay relief_ray(Footprint footprint, Surface surface) {
    // A step along the surface is some mix of the two pixel steps. Solving for that mix gives the
    // gradients of u and v in world space, whatever the projector and the transform did.
    vec3 across_y = cross(surface.position_per_y, surface.mesh_normal);
    vec3 across_x = cross(surface.mesh_normal, surface.position_per_x);
    float area = dot(surface.position_per_x, across_y);
    vec3 u_gradient = across_y * footprint.uv_per_x.x + across_x * footprint.uv_per_y.x;
    vec3 v_gradient = across_y * footprint.uv_per_x.y + across_x * footprint.uv_per_y.y;

    // The depth is a fraction of a tile's side, so the tile's size in the world cancels out.
    float uv_per_length = max(sqrt(length(u_gradient)) * sqrt(length(v_gradient)), 1e-30) * sign(area);
    vec2 to_eye_uv = vec2(dot(surface.to_eye, u_gradient), dot(surface.to_eye, v_gradient)) / uv_per_length;
    float to_eye_up = max(dot(surface.to_eye, surface.mesh_normal), 0.05);

    vec2 shift = area == 0.0 ? vec2(0) : -to_eye_uv / to_eye_up * settings.relief_depth;
    return ReliefRay(footprint.uv, shift, footprint_level(height_map, on_map(MAP_HEIGHT, footprint)));
}

// How far the ray at `depth` is above the height field; negative once it is inside.
float clearance(ReliefRay ray, float depth) {
    vec2 uv = on_map(MAP_HEIGHT, Footprint(ray.uv + depth * ray.shift, vec2(0), vec2(0), vec2(0))).uv;
    return 1.0 - textureLod(height_map, sampler_uv(uv), ray.level).r - depth;
}
