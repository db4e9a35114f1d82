// A mesh's file may give each map a transform of its own, and may put it on a second set of uv.

const int MAP_COLOR = 0, MAP_NORMAL = 1, MAP_HEIGHT = 2, MAP_ROUGHNESS = 3;
const int MAP_SPECULAR = 4, MAP_METALNESS = 5, MAP_EMISSION = 6, MAP_MODULATION = 7;

#include "corresponder/address.glsl"
#include "corresponder/crop.glsl"

Footprint second_footprint;

Footprint on_map(int map, Footprint footprint) {
    if (!MAPS_DIFFER) return cropped(footprint);
    vec4 u_row = part.map_rows[2 * map], v_row = part.map_rows[2 * map + 1];
    if (u_row.w != 0.0) footprint = second_footprint;
    mat2 matrix = transpose(mat2(u_row.xy, v_row.xy));
    return cropped(Footprint(matrix * footprint.uv + vec2(u_row.z, v_row.z),
                             matrix * footprint.uv_per_x, matrix * footprint.uv_per_y,
                             footprint.perspective));
}
