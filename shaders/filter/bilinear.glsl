// Bilinear: the four texels round the pixel's centre, each weighted by how near it is.
//
//     p = uv * size - 1/2,   i = floor(p),   f = p - i
//     value = mix(mix(T[i], T[i + (1,0)], f.x), mix(T[i + (0,1)], T[i + (1,1)], f.x), f.y)
//
// It mends magnification. It cannot mend minification: four texels are too few.
// The sampler does it all: filters LINEAR, level 0 only.
//
// Source: Heckbert, 1986, "Survey of Texture Mapping".

vec4 filter_bilinear(sampler2D map, Footprint footprint) {
    return sampler_lookup(map, footprint);
}
