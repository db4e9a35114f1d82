// Relief mapping: step down in equal layers to find the first crossing, then halve that layer again
// and again. Six halvings are worth 64 times the layers.
//
// Halving alone would not do: it finds some crossing, not the first. And a ridge thinner than one
// step is still missed.
//
// Source: Policarpo, Oliveira and Comba, 2005, "Real-Time Relief Mapping on Arbitrary Polygonal
// Surfaces".

void relief_binary(inout Footprint footprint, inout Surface surface) {
    ReliefRay ray = ray_from(surface.to_eye, footprint, surface);
    float layers = float(layer_count(surface));
    float layer = 1.0;
    while (layer < layers && clearance(ray, layer / layers) > 0.0) layer++;

    float above = (layer - 1.0) / layers, below = layer / layers;
    for (int halving = 0; halving < 6; halving++) {
        float middle = (above + below) / 2.0;
        if (clearance(ray, middle) > 0.0) above = middle; else below = middle;
    }
    land_and_shadow(ray, (above + below) / 2.0, footprint, surface);
}
