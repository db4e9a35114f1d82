// Nearest: the texel that the pixel's centre falls in.
//
//     value = T[floor(uv * size)]
//
// Magnified, texels show as blocks. Minified, most texels are never read, and the picture aliases.
// The sampler does it all: filters NEAREST, level 0 only.
//
// Source: Heckbert, 1986, "Survey of Texture Mapping".

vec4 filter_nearest(sampler2D map, Footprint footprint) {
    return sampler_lookup(map, footprint);
}
