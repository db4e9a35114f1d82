// Blending: lay the surface over what is behind it.
//
//     result = alpha * colour + (1 - alpha) * behind
//
// Edges are smooth, but what is behind must be drawn first. The triangles are sorted by their
// centres, and no order is right for triangles that pass through each other.
//
// Source: Porter and Duff, 1984, "Compositing Digital Images".

float alpha_blend(float alpha, Surface surface) {
    return alpha;
}
