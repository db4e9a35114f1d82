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

vec3 unit_normal(Surface surface) {
    return normalize(surface.mesh_normal * inverse(mat3(part.unit_from_world)));
}

// A projector brings no tangents. But the footprint says how uv changes along two directions of the
// surface, and that is enough to find the directions in which u and v grow.
void frame_from_footprint(inout Surface surface, Footprint footprint) {
    float side = sign(determinant(mat2(footprint.uv_per_x, footprint.uv_per_y)));
    vec3 per_x = surface.position_per_x, per_y = surface.position_per_y;
    vec3 u = (per_x * footprint.uv_per_y.y - per_y * footprint.uv_per_x.y) * side;
    vec3 v = (per_y * footprint.uv_per_x.x - per_x * footprint.uv_per_y.x) * side;
    u -= surface.normal * dot(surface.normal, u);
    if (dot(u, u) < 1e-36) return;
    surface.along_u = normalize(u);
    surface.along_v = cross(surface.along_u, surface.normal);
    if (dot(surface.along_v, v) < 0.0) surface.along_v *= -1.0;
}

Footprint project(inout Surface surface) {
    if (SCENE == SCENE_FLAT) return project_flat();
    if (SCENE == SCENE_GROUND) return project_ground(surface);
    if (PROJECTOR == PROJECTOR_MESH || PROJECTOR == PROJECTOR_UNWRAP) {
        return INTERPOLATION == INTERPOLATION_AFFINE ? affine_footprint() : footprint_of(mesh_uv);
    }
    mat3 turn = mat3(part.unit_from_world);
    vec3 point = (part.unit_from_world * vec4(surface.position, 1)).xyz;
    vec3 normal = unit_normal(surface);
    vec2 uv = projected_uv(point, normal);
    vec2 per_x = projected_uv(point + turn * surface.position_per_x, normal) - uv;
    vec2 per_y = projected_uv(point + turn * surface.position_per_y, normal) - uv;
    // Across the seam u jumps by a whole turn. Left in, that jump looks like a footprint as wide as
    // the texture, and draws a line of the smallest mip level.
    if (PROJECTOR == PROJECTOR_CYLINDRICAL || PROJECTOR == PROJECTOR_SPHERICAL) {
        per_x.x -= round(per_x.x);
        per_y.x -= round(per_y.x);
    }
    // One of the user's may have its seams anywhere.
    if (PROJECTOR == PROJECTOR_CUSTOM) {
        per_x -= round(per_x);
        per_y -= round(per_y);
    }
    Footprint footprint = Footprint(uv, per_x, per_y, vec2(0));
    frame_from_footprint(surface, footprint);
    return SEAM == SEAM_DERIVATIVES ? Footprint(uv, dFdx(uv), dFdy(uv), vec2(0)) : footprint;
}
