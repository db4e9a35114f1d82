// Trilinear: bilinear in the two nearest mip levels, blended.
//
//     level = log2(the footprint's longer side, in texels) + bias
//     value = mix(bilinear(floor(level)), bilinear(floor(level) + 1), fract(level))
//
// No seams. But it treats the footprint as a square, so a long, thin one is blurred across.
// The sampler does it all: filters LINEAR, mipmapMode LINEAR.
//
// Source: Williams, 1983, "Pyramidal Parametrics".

vec4 filter_trilinear(sampler2D map, Footprint footprint) {
    return sampler_lookup(map, footprint);
}
