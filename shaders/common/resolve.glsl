// From a tile's samples to finished pixels: average in linear light, then encode sRGB.
//
// With multisampling, each triangle is still shaded once a pixel. Only the edges of objects are
// smoothed, and a texture's aliasing stays there to be seen.

#include "common/color.glsl"

layout(set = 0, binding = 0, std140) uniform Resolve {
    vec2 tile_corner;  // in the target's pixels
    float pixel_size;  // how many of those each of the tile's pixels covers, each way
} resolve;

layout(location = 0) out vec4 color;

vec3 tile_mean(ivec2 pixel);

void main() {
    vec3 linear = tile_mean(ivec2((gl_FragCoord.xy - resolve.tile_corner) / resolve.pixel_size));
    color = vec4(srgb_encode(clamp(linear, 0.0, 1.0)), 1);
}
