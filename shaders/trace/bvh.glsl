// What a ray meets first, by a bounding volume hierarchy: a tree of boxes round the triangles.
//
// The nodes are listed depth first, so a ray that meets a box goes on to the next node, and one
// that misses it follows a link past all that the box holds. That needs no stack. There is a list
// for each of the eight ways that a ray can point, with the nearer child first.
//
// Source: Hachisuka, 2015, "Implementing a Photorealistic Rendering System using GLSL"; Möller and
// Trumbore, 1997, "Fast, Minimum Storage Ray-Triangle Intersection".

#include "trace/scene.glsl"

// A driver also runs a shader for slots beside those that it draws. Their rays are nonsense, which
// could meet every box.
bool is_own_slot = true;

struct Query {
    vec3 origin;
    vec3 direction;
    float reach;
    uint unseen;     // triangles with any of these traits are passed
    bool sees_backs;
    int only_part;   // or -1 for all
    bool takes_any;  // a shadow ray need not find the nearest
};

// Shortens the reach to the triangle, if the ray meets it. An endless one is its whole plane.
bool meets(int triangle, bool is_endless, inout Query query) {
    Triangle own = triangle_at(triangle);
    vec3 across = cross(query.direction, own.to_third), from_corner = query.origin - own.corner;
    vec3 turned = cross(from_corner, own.to_second);
    float facing = dot(own.to_second, across);
    vec2 shares = vec2(dot(from_corner, across), dot(query.direction, turned)) / facing;
    float distance = dot(own.to_third, turned) / facing;

    // The margin closes the cracks that rounding would leave between triangles.
    bool is_inside = min(min(shares.x, shares.y), 1.0 - shares.x - shares.y) > -1e-5;
    uint unseen = query.unseen | (facing < 0.0 && !query.sees_backs ? IS_ONE_SIDED : 0u);
    bool is_wanted = query.only_part < 0 || uint(query.only_part) == (own.traits & PART_BITS);
    bool is_met = all(bvec4(is_inside || is_endless, is_wanted, (own.traits & unseen) == 0u,
                            distance > 0.0 && distance < query.reach));
    if (HAS_HOLES && is_met && own.holes != 0) is_met = is_solid(triangle, own.holes, shares);
    if (is_met) query.reach = distance;
    return is_met;
}

// The triangle, or -1.
int first_hit(inout Query query) {
    int found = -1;
    if (HAS_ENDLESS_PLANE && meets(0, true, query)) found = 0;

    vec3 per_length = 1.0 / mix(query.direction, vec3(1e-20), equal(query.direction, vec3(0)));
    vec3 scale = trace.grid_step * per_length;
    vec3 shift = (trace.grid_corner - query.origin) * per_length;
    int order = int(dot(vec3(lessThan(query.direction, vec3(0))), vec3(1, 2, 4)));
    int first = trace.first_node + order * trace.cells_per_order;

    bool is_a_ray = is_own_slot && query.reach > 0.0 && dot(abs(shift + scale), vec3(1)) >= 0.0;
    int node = is_a_ray ? 0 : trace.node_count;
    if (node < trace.node_count) do {
        // Down to a leaf, and only then its triangles, so that rays side by side stay in step.
        int leaf = 0;
        do {
            uvec4 box = cell_of(scene_cells, first + node);
            vec3 a = vec3(ivec3(box.xyz & 0xffffu)) * scale + shift;
            vec3 b = vec3(ivec3(box.xyz >> 16)) * scale + shift;
            vec3 enters = min(a, b), leaves = max(a, b);
            bool is_met = max(max(enters.x, enters.y), max(enters.z, 0.0))
                       <= min(min(leaves.x, leaves.y), min(leaves.z, query.reach));
            // A leaf has its count of triangles in the top four bits, and the first in the rest.
            bool is_leaf = box.w >> 28 != 0u;
            // With a plain `=`, lavapipe loses the result of a ray that leaves the loop early.
            leaf |= is_met && is_leaf ? int(box.w) : 0;
            node = is_met || is_leaf ? node + 1 : int(box.w);
        } while (leaf == 0 && node < trace.node_count);
        if (leaf != 0) do {
            if (meets(leaf & 0x0fffffff, false, query)) found = leaf & 0x0fffffff;
            leaf += 1 - (1 << 28);
        } while (leaf >= 1 << 28);
        if (query.takes_any && found >= 0) node = trace.node_count;
    } while (node < trace.node_count);
    return found;
}

// The triangle that a path's ray meets, or -1. Its last ray is taken to meet nothing.
int next_hit(Path path, int bounce) {
    bool is_live = is_own_slot && path.purpose != 0.0 && sample_index < trace.samples;
    bool may_meet = is_live && bounce < trace.bounces;
    Query query = Query(path.origin, path.direction, 1e30, 0u, false, -1, false);
    // The eye and a mirror see what a rasterizer would draw, but light is stopped from behind too.
    if (path.purpose == GATHERED) query.unseen = IS_GUIDE;
    query.sees_backs = path.purpose == GATHERED;
    if (!may_meet || path.known_hit >= 0) query.reach = 0.0;
    int triangle = first_hit(query);
    return may_meet ? max(triangle, path.known_hit) : -1;
}

// With the depth that gives the path to that triangle's part.
vec2 hit_and_depth(Path path) {
    int triangle = next_hit(path, trace.bounce);
    int number = int(cell_of(scene_cells, 4 * max(triangle, 0)).w & PART_BITS);
    bool is_live = path.purpose != 0.0 && sample_index < trace.samples;
    return vec2(triangle, is_live ? depth_of(triangle < 0 ? trace.sky_number : number) : 1.0);
}
