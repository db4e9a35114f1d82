#version 450
// Finishes a tile that has four samples a pixel.

#include "common/resolve.glsl"

layout(set = 0, binding = 1) uniform sampler2DMS tile;

vec3 tile_mean(ivec2 pixel) {
    return (texelFetch(tile, pixel, 0) + texelFetch(tile, pixel, 1) + texelFetch(tile, pixel, 2) + texelFetch(tile, pixel, 3)).rgb / 4.0;
}
