// The alpha test: keep the pixel if alpha reaches the cutoff, and drop it otherwise.
//
// What is kept is opaque and writes its depth, so nothing needs sorting. But edges are jagged, and
// in small mip levels thin things average to below the cutoff and vanish.
//
// Source: Segal and Akeley, 1992, "The OpenGL Graphics System: A Specification".

float alpha_test(float alpha, Surface surface) {
    return alpha >= settings.alpha_cutoff ? 1.0 : 0.0;
}
