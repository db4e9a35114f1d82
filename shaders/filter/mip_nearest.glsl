// Nearest mip level: bilinear, in a smaller copy of the texture whose texels are about pixel-sized.
//
//     level = round(log2(the footprint's longer side, in texels) + bias)
//
// Aliasing goes, but a seam shows wherever the level changes.
// The sampler does it all: filters LINEAR, mipmapMode NEAREST.
//
// Source: Williams, 1983, "Pyramidal Parametrics".

vec4 filter_mip_nearest(sampler2D map, Footprint footprint) {
    return sampler_lookup(map, footprint);
}
