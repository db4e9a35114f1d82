// Sharpened coverage: stretch alpha so that it runs from 0 to 1 within one pixel of the cutoff.
//
//     coverage = (alpha - cutoff) / fwidth(alpha) + 1/2
//
// The edge is where the alpha test puts it, and as smooth as the edge of a triangle.
//
// Source: Golus, 2017, "Anti-aliased Alpha Test: The Esoteric Alpha To Coverage".

float alpha_coverage_sharp(float alpha, Surface surface) {
    return clamp((alpha - settings.alpha_cutoff) / max(fwidth(alpha), 1e-4) + 0.5, 0.0, 1.0);
}
