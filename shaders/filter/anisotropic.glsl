// Anisotropic: several trilinear taps in a row along the footprint, from a finer level.
//
//     n = min(longer side / shorter side, maxAnisotropy)
//     level = log2(longer side / n) + bias
//
// Vulkan leaves the taps' places and weights to the device, so devices differ in quality.
// The sampler does it all: as trilinear, with anisotropyEnable.
//
// Source: Schilling, Knittel and Strasser, 1996, "Texram: A Smart Memory for Texturing".

vec4 filter_anisotropic(sampler2D map, Footprint footprint) {
    return sampler_lookup(map, footprint);
}
