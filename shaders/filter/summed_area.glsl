// Summed-area table: S(x, y) is the sum of all texels above and to the left of (x, y). Any upright
// box then costs four entries, however large it is:
//
//     sum = S(right, bottom) - S(left, bottom) - S(right, top) + S(left, top)
//
// The filter is the mean of the box round the footprint. That is a close fit for a footprint along
// u or v, and far too large for a diagonal one.
//
// The first function is the whole idea. The second lets a box end inside a texel, and the third
// lets it run over the texture's edge.
//
// Source: Crow, 1984, "Summed-Area Tables for Texture Mapping".

#include "filter/table_sums.glsl"

vec3 sum_of_texels(int left, int right, int top, int bottom) {
    Sum down_to_bottom = minus(table_at(right, bottom), table_at(left, bottom));
    Sum down_to_top = minus(table_at(right, top), table_at(left, top));
    return as_color(minus(down_to_bottom, down_to_top));
}

// Along each axis a box is three runs of whole texels, each with a weight: all that it touches,
// less the part that it misses of the first, less the part that it misses of the last.
//
//     the box         [=========]
//     all, times 1  |---|---|---|---|
//     first, -1/2   |---|
//     last, -3/4                |---|
vec3 sum_of_box(vec2 low, vec2 high) {
    ivec2 first = ivec2(low), last = max(ivec2(ceil(high)) - 1, first);
    ivec2 start[3] = {first, first, last};
    ivec2 end[3] = {last + 1, first + 1, last + 1};
    vec2 weight[3] = {vec2(1), vec2(first) - low, high - vec2(last + 1)};
    vec3 sum = vec3(0);
    for (int row = 0; row < 3; row++) {
        for (int column = 0; column < 3; column++) {
            vec3 run = sum_of_texels(start[column].x, end[column].x, start[row].y, end[row].y);
            sum += weight[column].x * weight[row].y * run;
        }
    }
    return sum;
}

vec4 filter_summed_area(sampler2D map, Footprint footprint) {
    vec2 size = vec2(textureSize(summed_table, 0) - 1);
    // A box one texel wide gives just what bilinear gives.
    vec2 box_texels = max(bounding_box(footprint) * size, 1.0);

    // The address modes cut the box into at most 3 x 3 pieces that lie inside the texture. Each
    // piece's mean counts by its share of the box's area.
    Spans across = address_spans(ADDRESS_U, footprint.uv.x, box_texels.x, size.x);
    Spans down = address_spans(ADDRESS_V, footprint.uv.y, box_texels.y, size.y);
    vec4 sum = vec4(0);
    float share_inside = 0.0;
    for (int piece = 0; piece < 9; piece++) {
        Span x = across.span[piece % 3], y = down.span[piece / 3];
        vec2 low = vec2(x.low, y.low), high = vec2(x.high, y.high), sides = high - low;
        if (min(sides.x, sides.y) < 1e-3 || x.times * y.times <= 0.0) continue;

        vec4 mean = vec4(sum_of_box(low, high) / (sides.x * sides.y), 1);
        float share = x.times * y.times * sides.x * sides.y / (box_texels.x * box_texels.y);
        sum += weigh(mean, share, (low + high) / 2.0 / size, vec2(0), sides / size);
        share_inside += share;
    }

    // What is left lies in the border, unless it is only rounding.
    if (share_inside < 0.998) {
        vec4 border = vec4(settings.border_color, 1);
        sum += weigh(border, 1.0 - share_inside, footprint.uv, vec2(0), box_texels / size);
    } else {
        sum = normalized(sum, share_inside);
    }
    // The table has no room for alpha, which is trilinear.
    return vec4(sum.rgb, sampler_lookup(map, footprint).a);
}
