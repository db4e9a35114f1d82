#version 450
// Makes a mip level from one that has an odd side. Each new texel is the mean of the area that it
// covers, so every old texel counts equally and the picture keeps its mean.
//
// When 5 texels become 2, each new one covers two and a half:
//
//     old   |    a    |    b    |    c    |    d    |    e    |
//     new   |  (a + b + c/2) / 2.5   |  (c/2 + d + e) / 2.5   |
//
// Source: Guthe and Heckbert, 2003, "Non-Power-of-Two Mipmap Creation".

#extension GL_EXT_samplerless_texture_functions : require

layout(set = 0, binding = 0) uniform texture2D larger;

layout(location = 0) out vec4 color;

void main() {
    ivec2 old_size = textureSize(larger, 0), new_size = max(old_size / 2, 1);
    // Measured in units of 1 / new_size of an old texel, all the edges are whole numbers.
    ivec2 start = ivec2(gl_FragCoord.xy) * old_size, end = start + old_size;

    color = vec4(0);
    for (int index = 0; index < 9; index++) {
        ivec2 texel = start / new_size + ivec2(index % 3, index / 3);
        ivec2 overlap = max(min(end, (texel + 1) * new_size) - max(start, texel * new_size), 0);
        vec2 share = vec2(overlap) / vec2(old_size);
        color += share.x * share.y * texelFetch(larger, min(texel, old_size - 1), 0);
    }
}
