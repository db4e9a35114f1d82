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
    // On the horizon uv runs to millions, and lavapipe spends minutes on the texels between one
    // pixel's and the next's. An even number of repeats nearer, every address mode reads the same.
    vec2 repeats = max(floor(abs(footprint.uv) / 512.0) - 1.0, 0.0) * 512.0;
    footprint.uv -= sign(footprint.uv) * repeats;
    return sampler_lookup(map, footprint);
}
