// Alpha to coverage: a pixel has four samples, and alpha says how many of them the surface gets.
//
// Each sample has its own depth, so nothing needs sorting. But there are only five levels, and two
// layers with the same alpha take the same samples. The pipeline does it: alphaToCoverageEnable.
//
// Source: Kharlamov, Cantlay and Stepanenko, 2007, "Next-Generation SpeedTree Rendering".

float alpha_coverage(float alpha, Surface surface) {
    return alpha;
}
