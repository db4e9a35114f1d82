// Filtering after shading: shade many points of the pixel, each from level 0, and average the
// light.
//
//     mean of shade(texel)   is not   shade(mean of texels)
//
// The two agree only where shading is linear in the map. It is for a matt colour, and is far from
// it for a normal: the mean of many tilted normals is upright, so a far, bumpy floor turns into a
// mirror. This way has no such bias, but each point costs a whole shading, and few points leave
// noise.
//
// Source: Pharr, Wronski, Salvi and Fajardo, 2024, "Filtering After Shading With Stochastic Texture
// Filtering".

const bool SHADES_FIRST = FILTER_ORDER == FILTER_ORDER_AFTER_SHADING;

struct Pixel {
    Surface surface;
    Footprint footprint;
    Footprint second_footprint;
};

// So small that every filter reads level 0. A relief still needs the sides' directions.
const float POINT_PIXELS = 1.0 / 4096.0;

Footprint point_of(Footprint whole, vec2 offset) {
    return Footprint(footprint_point(whole, offset),
                     whole.uv_per_x * POINT_PIXELS, whole.uv_per_y * POINT_PIXELS, vec2(0));
}

// The points lie as those of reference.glsl do.
void narrow_to_point(int point, Pixel whole, out Surface surface, out Footprint footprint) {
    uint seed = scramble(ivec3(view_pixel(), floatBitsToInt(pane.time)));
    vec2 steps = vec2(0.61803399, 1.0 / float(settings.taps));
    vec2 offset = fract(next_random(seed) + float(point) * steps) - 0.5;
    footprint = point_of(whole.footprint, offset);
    if (MAPS_DIFFER) second_footprint = point_of(whole.second_footprint, offset);
    surface = whole.surface;
    surface.position += offset.x * surface.position_per_x + offset.y * surface.position_per_y;
    surface.position_per_x *= POINT_PIXELS;
    surface.position_per_y *= POINT_PIXELS;
}
