// How a summed-area table is stored. summed_area.glsl has the method.
//
// One texel is the tiny difference of huge sums, which floats would round away. So each sum is an
// integer of 40 bits: its low 30 bits are in r, g or b, and its high 10 share alpha with the
// others'.

const int LOW_BITS = 30, HIGH_BITS = 10;

struct Sum {
    ivec3 low;
    ivec3 high;
};

// The sum of all texels above and to the left of this corner.
Sum table_at(int x, int y) {
    uvec4 bits = texelFetch(summed_table, min(ivec2(x, y), textureSize(summed_table, 0) - 1), 0);
    uvec3 high = uvec3(bitfieldExtract(bits.a, 0, HIGH_BITS),
                       bitfieldExtract(bits.a, HIGH_BITS, HIGH_BITS),
                       bitfieldExtract(bits.a, 2 * HIGH_BITS, HIGH_BITS));
    return Sum(ivec3(bits.rgb), ivec3(high));
}

Sum minus(Sum a, Sum b) {
    return Sum(a.low - b.low, a.high - b.high);
}

// Only once the large parts have cancelled is it safe to go to floats.
vec3 as_color(Sum sum) {
    ivec3 carry = sum.low >> LOW_BITS;
    ivec3 low = sum.low - (carry << LOW_BITS);
    return (vec3(sum.high + carry) * float(1 << LOW_BITS) + vec3(low)) * part.table_unit;
}
