// From a tile's samples to finished pixels: average in linear light, then encode sRGB.
//
// With multisampling, each triangle is still shaded once a pixel. Only the edges of objects are
// smoothed, and a texture's aliasing stays there to be seen.

#include "common/color.glsl"

layout(set = 0, binding = 0, std140) uniform Resolve {
    vec2 tile_corner;  // in the target's pixels
    float pixel_size;  // how many of those each of the tile's pixels covers, each way
    bool keeps_alpha;  // for a transparent backdrop
    bool is_cut_out;   // alpha to coverage keeps a sample whole, whatever alpha it wrote there
} resolve;

layout(location = 0) out vec4 color;

vec4 tile_mean(ivec2 pixel);

// The tile's colours are multiplied by their alpha, and so are the picture's codes.
void main() {
    vec4 mean = tile_mean(ivec2((gl_FragCoord.xy - resolve.tile_corner) / resolve.pixel_size));
    float alpha = resolve.keeps_alpha ? clamp(mean.a, 0.0, 1.0) : 1.0;
    color = vec4(srgb_encode(clamp(mean.rgb / max(alpha, 1e-6), 0.0, 1.0)), 1) * alpha;
}
