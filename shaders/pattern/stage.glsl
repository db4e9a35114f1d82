// Patterns: colour as a function of a point in space, with no image and no uv.
//
// On the flat, ground and wall scenes the point is (u, v, slice); on any other it is the object's
// own point, from 0 to 1 across it, so the object is carved out of a solid block.

struct Place {
    vec3 point;
    vec3 per_x;  // how it moves for one pixel to the right
    vec3 per_y;  // and for one pixel down
    vec3 ray;    // the direction of the view
};

// Each pattern returns a colour and an opacity, and leaves a height from 0 to 1 here.
float pattern_height = 0.0;

#include "pattern/octaves.glsl"
#include <each/pattern>

Place place_of(Surface surface, Footprint footprint) {
    mat3 turn = mat3(part.unit_from_world) / 2.0;
    vec3 ray = normalize(turn * -surface.to_eye);
    if (IS_PLANAR) {
        return Place(vec3(footprint.uv, settings.slice), vec3(footprint.uv_per_x, 0),
                     vec3(footprint.uv_per_y, 0), ray * vec3(1, -1, -1));
    }
    vec3 point = (part.unit_from_world * vec4(surface.position, 1)).xyz / 2.0 + 0.5;
    return Place(point, turn * surface.position_per_x, turn * surface.position_per_y, ray);
}

vec4 pattern_color(Place place) {
#define RUN(value, function) if (PATTERN == value) return function(place);
    EACH_PATTERN(RUN)
#undef RUN
    return vec4(1);
}

// The pattern's height as a bump map: its rise over one pixel each way gives its slope.
void bump_by_pattern(Place place, inout Surface surface) {
    vec3 heights;
    for (int at = 0; at < 3; at++) {
        vec3 offset = at == 1 ? place.per_x : at == 2 ? place.per_y : vec3(0);
        pattern_color(Place(place.point + offset, place.per_x, place.per_y, place.ray));
        heights[at] = pattern_height;
    }
    vec3 across_y = cross(surface.position_per_y, surface.mesh_normal);
    vec3 across_x = cross(surface.mesh_normal, surface.position_per_x);
    float world_per_unit = length(surface.position_per_x) / max(length(place.per_x), 1e-12);
    float area = dot(surface.position_per_x, across_y);
    if (abs(area) < 1e-30) return;
    vec3 slope = ((heights.y - heights.x) * across_y + (heights.z - heights.x) * across_x) / area;
    surface.normal = normalize(surface.normal - slope * settings.relief_depth * world_per_unit);
}
