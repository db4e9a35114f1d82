#version 450
// A BC1 encoder. Each invocation turns 4x4 texels into 8 bytes: two colours of 16 bits, and for
// each texel 2 bits that pick one of four colours on the line between them.
//
// The line is the direction in which the block's colours vary most. Its ends are the extreme texels
// along it, pulled in a little, because few texels are extreme.
//
// Source: van Waveren, 2006, "Real-Time DXT Compression".

layout(local_size_x = 8, local_size_y = 8) in;

layout(constant_id = 0) const int WIDTH = 4;
layout(constant_id = 1) const int HEIGHT = 4;

layout(set = 0, binding = 0, std430) readonly buffer Texels { uint texels[]; };
layout(set = 0, binding = 1, std430) writeonly buffer Blocks { uvec2 blocks[]; };

const vec3 STEPS = vec3(31, 63, 31);

uint pack_565(vec3 color) {
    uvec3 bits = uvec3(round(clamp(color, 0.0, 1.0) * STEPS));
    return bits.r << 11 | bits.g << 5 | bits.b;
}

vec3 unpack_565(uint bits) {
    uint red = bitfieldExtract(bits, 11, 5), green = bitfieldExtract(bits, 5, 6);
    return vec3(red, green, bitfieldExtract(bits, 0, 5)) / STEPS;
}

void main() {
    ivec2 block = ivec2(gl_GlobalInvocationID.xy);
    ivec2 size = ivec2(WIDTH, HEIGHT), count = (size + 3) / 4;
    if (any(greaterThanEqual(block, count))) return;

    vec3 colors[16], mean = vec3(0);
    for (int i = 0; i < 16; i++) {
        ivec2 texel = min(4 * block + ivec2(i % 4, i / 4), size - 1);
        colors[i] = unpackUnorm4x8(texels[texel.y * WIDTH + texel.x]).rgb;
        mean += colors[i] / 16.0;
    }
    // Multiplying by the covariance again and again turns any vector towards the principal axis.
    mat3 covariance = mat3(1e-9);
    for (int i = 0; i < 16; i++) covariance += outerProduct(colors[i] - mean, colors[i] - mean);
    vec3 axis = vec3(0.5, 0.8, 0.3);
    for (int i = 0; i < 4; i++) axis = normalize(covariance * axis);

    float low = 0.0, high = 0.0;
    for (int i = 0; i < 16; i++) {
        low = min(low, dot(colors[i] - mean, axis));
        high = max(high, dot(colors[i] - mean, axis));
    }
    uint one = pack_565(mean + axis * mix(high, low, 1.0 / 16.0));
    uint other = pack_565(mean + axis * mix(low, high, 1.0 / 16.0));
    // With the larger first, the block has four colours and no transparent one.
    uint first = max(one, other), second = min(one, other);

    vec3 start = unpack_565(first), line = unpack_565(second) - start;
    uint indices = 0;
    for (int i = 0; i < 16; i++) {
        float on_line = dot(colors[i] - start, line) / max(dot(line, line), 1e-9);
        uint third = uint(round(3.0 * clamp(on_line, 0.0, 1.0)));
        // The palette's order is: first, second, one third of the way, two thirds.
        indices |= (third == 0u ? 0u : third == 3u ? 1u : third + 1u) << 2 * i;
    }
    blocks[block.y * count.x + block.x] = uvec2(second << 16 | first, indices);
}
