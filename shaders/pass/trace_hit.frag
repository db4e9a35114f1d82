#version 450
// Finds what each path's ray meets: see trace/path.glsl.

#include "trace/path.glsl"
#include "corresponder/address.glsl"
#include "trace/bvh.glsl"

// Its distance, and the triangle.
layout(location = 0) out vec2 hit;

void main() {
    Path path = path_in_slot();
    bool is_live = path.purpose != 0.0 && sample_index < trace.samples;
    Query query = Query(path.origin, path.direction, 1e30, 0u, false, -1, false);
    // The eye and a mirror see what a rasterizer would draw, but light is stopped from behind too.
    if (path.purpose == GATHERED) query.unseen = IS_GUIDE;
    query.sees_backs = path.purpose == GATHERED;
    if (!is_live || trace.is_last || path.known_hit >= 0) query.reach = 0.0;

    int triangle = first_hit(query);
    if (!trace.is_last) triangle = max(triangle, path.known_hit);
    int number = int(cell_of(scene_cells, 4 * max(triangle, 0)).w & PART_BITS);
    hit = vec2(query.reach, triangle);
    gl_FragDepth = is_live ? float(triangle < 0 ? 1 : number + 2) * DEPTH_STEP : 0.0;
}
