// Opaque: alpha is ignored, and the colours that it would have hidden show.

float alpha_opaque(float alpha, Surface surface) {
    return 1.0;
}
