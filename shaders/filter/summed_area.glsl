// Summed-area table: S(x, y) is the sum of all texels above and to the left of (x, y). Any upright
// box then costs four entries, however large it is:
//
//     sum = S(right, bottom) - S(left, bottom) - S(right, top) + S(left, top)
//
// The filter is the mean of the box round the footprint. That is a close fit for a footprint along
// u or v, and far too large for a diagonal one.
//
// One texel is the tiny difference of huge sums, so floats will not do. The sums are 40-bit
// integers: the low 30 bits are in rgb, and the three high parts share alpha.

struct Sum {
    ivec3 low;
    ivec3 high;
};

Sum table_entry(ivec2 corner) {
    uvec4 bits = texelFetch(summed_table, min(corner, textureSize(summed_table, 0) - 1), 0);
    return Sum(ivec3(bits.rgb), ivec3(bits.aaa >> uvec3(0, 10, 20) & 1023u));
}

vec3 whole_texels_sum(ivec2 first, ivec2 end) {
    Sum a = table_entry(end), b = table_entry(ivec2(first.x, end.y)), c = table_entry(ivec2(end.x, first.y)), d = table_entry(first);
    ivec3 low = a.low - b.low - c.low + d.low;
    ivec3 high = a.high - b.high - c.high + d.high + (low >> 30);
    return (vec3(high) * float(1 << 30) + vec3(low & (1 << 30) - 1)) * part.table_unit;
}

// A box that cuts through texels is a blend of boxes that do not: along each axis, the texels from
// the first to the last that it touches, less the parts of those two that it misses.
vec3 box_sum(vec2 low, vec2 high) {
    ivec2 first = ivec2(low), last = max(ivec2(ceil(high)) - 1, first);
    ivec2 starts[3] = {first, first, last};
    ivec2 ends[3] = {last + 1, first + 1, last + 1};
    vec2 shares[3] = {vec2(1), vec2(first) - low, high - vec2(last + 1)};
    vec3 sum = vec3(0);
    for (int j = 0; j < 3; j++) {
        for (int i = 0; i < 3; i++) {
            sum += shares[i].x * shares[j].y * whole_texels_sum(ivec2(starts[i].x, starts[j].y), ivec2(ends[i].x, ends[j].y));
        }
    }
    return sum;
}

vec4 filter_summed_area(sampler2D map, Footprint footprint) {
    vec2 size = vec2(textureSize(summed_table, 0) - 1);
    // A box one texel wide gives just what bilinear gives.
    vec2 box_texels = max(bounding_box(footprint) * size, 1.0);
    Spans across = address_spans(ADDRESS_U, footprint.uv.x, box_texels.x, size.x);
    Spans down = address_spans(ADDRESS_V, footprint.uv.y, box_texels.y, size.y);

    vec4 sum = vec4(0);
    float inside = 0.0;
    for (int index = 0; index < 9; index++) {
        Span x = across.span[index % 3], y = down.span[index / 3];
        vec2 low = vec2(x.low, y.low), high = vec2(x.high, y.high), sides = high - low;
        if (min(sides.x, sides.y) < 1e-3 || x.times * y.times <= 0.0) continue;
        float weight = x.times * y.times * sides.x * sides.y / (box_texels.x * box_texels.y);
        sum += weigh(vec4(box_sum(low, high) / (sides.x * sides.y), 1), weight, (low + high) / 2.0 / size, vec2(0), sides / size);
        inside += weight;
    }
    if (inside < 0.998) {
        sum += weigh(vec4(settings.border_color, 1), 1.0 - inside, footprint.uv, vec2(0), box_texels / size);
    } else {
        sum = normalized(sum, inside);
    }
    return vec4(sum.rgb, sampler_lookup(map, footprint).a);
}
