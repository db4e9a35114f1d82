// Steep parallax mapping: step down the view ray in equal layers, and stop at the first that is
// under the height field.
//
// Bumps now hide what is behind them. With few layers they look like a stack of plates.
//
// Source: McGuire and McGuire, 2005, "Steep Parallax Mapping".

void relief_steep(inout Footprint footprint, inout Surface surface) {
    ReliefRay ray = ray_from(surface.to_eye, footprint, surface);
    float layers = float(layer_count(surface));
    float layer = 0.0;
    while (layer < layers && clearance(ray, layer / layers) > 0.0) layer++;
    land_and_shadow(ray, layer / layers, footprint, surface);
}
