// Where the samples fall. For each choice that a path makes, those of one pixel are spread evenly
// over the unit square, as the first two dimensions of Sobol's sequence are. Scrambling their bits
// keeps that, and makes each choice and each pixel independent. Nothing depends on the clock or the
// tiles.
//
// Source: Burley, 2020, "Practical Hash-based Owen Scrambling".

const int FOR_PIXEL = 0, FOR_MATERIAL = 1, FOR_LAMP = 2, FOR_BOUNCE = 3, FOR_COVERAGE = 4;
// Each triangle with holes has a choice of its own, from here on.
const int FOR_HOLES = 5;

vec2 sample_pixel;
int sample_index;
uint pixel_seed;

void begin_sample() {
    vec2 pixel = floor(gl_FragCoord.xy / trace.slots_per_pixel);
    vec2 inside = floor(gl_FragCoord.xy) - pixel * trace.slots_per_pixel;
    sample_pixel = trace.first_pixel + pixel;
    sample_index = int(inside.x + inside.y * trace.slots_per_pixel.x);
}

void begin_bounce(int bounce) {
    pixel_seed = scramble(ivec3(sample_pixel, bounce));
}

// Flips each bit by chance, in a way that depends only on the bits below it.
uint owen_scrambled(uint bits, uint seed) {
    bits += seed;
    bits ^= bits * 0x6c50b47cu;
    bits ^= bits * 0xb82f1e52u;
    bits ^= bits * 0xc7afe638u;
    return bits ^ bits * 0x8d22f6e6u;
}

vec2 sample_pair(int choice) {
    uint seed = scramble(pixel_seed + uint(choice));
    uint x = bitfieldReverse(owen_scrambled(bitfieldReverse(uint(sample_index)), seed));
    // The second dimension is the first times Pascal's triangle, modulo 2.
    uint y = x ^ x >> 1 & 0x55555555u;
    y ^= y >> 2 & 0x33333333u;
    y ^= y >> 4 & 0x0f0f0f0fu;
    y ^= y >> 8 & 0x00ff00ffu;
    y ^= y >> 16;
    uvec2 bits = uvec2(owen_scrambled(x, seed * 0x9e3779b9u), owen_scrambled(y, scramble(seed)));
    return vec2(ivec2(bitfieldReverse(bits) >> 8)) / 16777216.0;
}

// Two unit vectors that stand square to this one and to each other, and then itself.
mat3 frame_round(vec3 axis) {
    vec3 right = normalize(cross(abs(axis.y) < 0.9 ? vec3(0, 1, 0) : vec3(1, 0, 0), axis));
    return mat3(right, cross(axis, right), axis);
}

vec2 on_disc(vec2 pair) {
    return sqrt(pair.x) * vec2(cos(2.0 * PI * pair.y), sin(2.0 * PI * pair.y));
}
