// The projector stage: from a point of the surface to its uv.
//
// Apart from the mesh's own, each projector is a function of a point and a normal in its own space,
// where the object fills the cube from -1 to 1.

#include "projector/exact.glsl"
#include <each/projector>

vec2 projected_uv(vec3 point, vec3 normal) {
#define RUN(value, function) if (PROJECTOR == value) return function(point, normal);
    EACH_PROJECTOR(RUN)
#undef RUN
    return vec2(0);
}

// A projector brings no tangents. But the footprint says how uv changes along two directions of the
// surface, and that is enough to find the directions in which u and v grow.
void frame_from_footprint(inout Surface surface, Footprint footprint) {
    float side = sign(determinant(mat2(footprint.uv_per_x, footprint.uv_per_y)));
    vec3 u = (surface.position_per_x * footprint.uv_per_y.y - surface.position_per_y * footprint.uv_per_x.y) * side;
    vec3 v = (surface.position_per_y * footprint.uv_per_x.x - surface.position_per_x * footprint.uv_per_y.x) * side;
    u -= surface.normal * dot(surface.normal, u);
    if (dot(u, u) < 1e-36) return;
    surface.along_u = normalize(u);
    surface.along_v = cross(surface.along_u, surface.normal);
    if (dot(surface.along_v, v) < 0.0) surface.along_v *= -1.0;
}

Footprint project(inout Surface surface) {
    if (SCENE == SCENE_FLAT) return project_flat();
    if (SCENE == SCENE_GROUND) return project_ground(surface);
    if (PROJECTOR == PROJECTOR_MESH) return footprint_of(mesh_uvs.xy);

    mat3 turn = mat3(part.unit_from_world);
    vec3 point = (part.unit_from_world * vec4(surface.position, 1)).xyz;
    vec3 normal = normalize(surface.normal * inverse(turn));
    vec2 uv = projected_uv(point, normal);
    vec2 per_x = projected_uv(point + turn * surface.position_per_x, normal) - uv;
    vec2 per_y = projected_uv(point + turn * surface.position_per_y, normal) - uv;
    Footprint footprint = Footprint(uv, per_x, per_y, vec2(0));
    frame_from_footprint(surface, footprint);
    return footprint;
}
