// A ray inside the slab of relief that lies under the mesh.
//
// Depth runs from 0 at the mesh, where the height map is white, to 1 where it is black.
// At depth d the view ray is over  uv + d * shift.

struct ReliefRay {
    vec2 uv;
    vec2 shift;
    float level;  // chosen before any loop: inside one, neighbouring pixels go their own ways
};

int steps_taken = 0;

// Where to look up the height map, or a map that is made from it.
vec2 height_uv(vec2 uv) {
    return sampler_uv(on_map(MAP_HEIGHT, Footprint(uv, vec2(0), vec2(0), vec2(0))).uv);
}

float height_level(Footprint footprint) {
    return footprint_level(textureSize(height_map, 0), on_map(MAP_HEIGHT, footprint));
}

float height_at(vec2 uv, float level) {
    return textureLod(sampler2D(height_map, like_heights), height_uv(uv), level).r;
}

// A direction in the texture's terms: along u, along v, and up from the surface.
vec3 in_texture_space(vec3 direction, Footprint footprint, Surface surface) {
    // A step along the surface is some mix of the two pixel steps. Solving for that mix gives the
    // gradients of u and v in world space, whatever the projector and the transform did.
    vec3 across_y = cross(surface.position_per_y, surface.mesh_normal);
    vec3 across_x = cross(surface.mesh_normal, surface.position_per_x);
    float area = dot(surface.position_per_x, across_y);
    vec3 u_gradient = across_y * footprint.uv_per_x.x + across_x * footprint.uv_per_y.x;
    vec3 v_gradient = across_y * footprint.uv_per_x.y + across_x * footprint.uv_per_y.y;

    // The depth is a fraction of a tile's side, so the tile's size in the world cancels out.
    float uv_per_length = max(sqrt(length(u_gradient)) * sqrt(length(v_gradient)), 1e-30);
    vec2 along = vec2(dot(direction, u_gradient), dot(direction, v_gradient));
    along = along / uv_per_length * sign(area);
    return vec3(along, max(dot(direction, surface.mesh_normal), 0.05));
}

ReliefRay ray_from(vec3 direction, Footprint footprint, Surface surface) {
    vec3 back = in_texture_space(direction, footprint, surface);
    vec2 shift = -back.xy / back.z * settings.relief_depth;
    return ReliefRay(footprint.uv, shift, height_level(footprint));
}

// How far the ray at `depth` is above the height field; negative once it is inside.
float clearance(ReliefRay ray, float depth) {
    steps_taken++;
    record_step(depth);
    return 1.0 - height_at(ray.uv + depth * ray.shift, ray.level) - depth;
}

// Seen head-on the ray crosses few texels, and a quarter of the layers will do.
int layer_count(Surface surface) {
    float head_on = max(dot(surface.to_eye, surface.mesh_normal), 0.0);
    return int(ceil(float(settings.relief_steps) * (1.0 - 0.75 * head_on)));
}

// A second march, from the hit up towards the light. The deeper it passes under the field, and the
// nearer to the hit, the darker the shadow.
float self_shadow(Footprint footprint, Surface surface, float depth) {
    const float STEPS = 12.0;
    ReliefRay ray = ray_from(normalize(pane.light_position - surface.position), footprint, surface);
    float hidden = 0.0;
    for (float step = 1.0; step <= STEPS; step++) {
        float rise = depth * step / STEPS;
        float under = depth - rise - (1.0 - height_at(ray.uv - rise * ray.shift, ray.level));
        hidden = max(hidden, (under - 0.01) * 14.0 * (1.0 - 0.6 * step / STEPS));
    }
    return 1.0 - min(hidden, 1.0);
}

// Moves the lookup to where the ray is at `depth`. The footprint keeps its sides: differences of
// the shifted uv would jump at every edge.
void land(ReliefRay ray, float depth, inout Footprint footprint, inout Surface surface) {
    for (int point = 0; PROBING && point <= PROFILE_POINTS; point++) {
        vec2 uv = ray.uv + float(point) / float(PROFILE_POINTS) * ray.shift;
        record_profile(point, height_at(uv, ray.level));
    }
    record_hit(depth, ray.shift);
    footprint.uv += depth * ray.shift;
    tilt_by_normal_map(footprint, surface);
}

// For a march, which has found a real point of the relief that can be in another's shadow.
void land_and_shadow(ReliefRay ray, float depth, inout Footprint footprint, inout Surface surface) {
    land(ray, depth, footprint, surface);
    if (SELF_SHADOW == SWITCH_ON) surface.relief_light = self_shadow(footprint, surface, depth);
}
