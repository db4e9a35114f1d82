// From a tile's samples to finished pixels: average in linear light, lay that over the
// backdrop, then encode sRGB.
//
// With multisampling, each triangle is still shaded once a pixel. Only the edges of objects are
// smoothed, and a texture's aliasing stays there to be seen.

#include "common/color.glsl"

layout(set = 0, binding = 0, std140) uniform Resolve {
    vec2 tile_corner;  // in the target's pixels
    float pixel_size;  // how many of those each of the tile's pixels covers, each way
    vec4 backdrop;     // at the top of the tile, multiplied by its alpha
    vec4 backdrop_per_y;
    bool is_cut_out;   // alpha to coverage keeps a sample whole, whatever alpha it wrote there
} resolve;

layout(location = 0) out vec4 color;

vec4 tile_mean(ivec2 pixel);

// The tile's colours are multiplied by their alpha, and so are the picture's codes.
void main() {
    ivec2 pixel = ivec2((gl_FragCoord.xy - resolve.tile_corner) / resolve.pixel_size);
    vec4 mean = tile_mean(pixel);
    mean += (1.0 - mean.a) * (resolve.backdrop + (float(pixel.y) + 0.5) * resolve.backdrop_per_y);
    mean = clamp(mean, 0.0, 1.0);
    color = vec4(srgb_encode(min(mean.rgb / max(mean.a, 1e-6), 1.0)), 1) * mean.a;
}
