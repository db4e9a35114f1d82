// A relief of your own. Copy this file, change it, and run: texelscope my_relief.glsl
// Each save reloads it. docs/exercise.md has an exercise.
//
//     ray_from(direction, footprint, surface)    a ray into the heights, which lie under the mesh
//     clearance(ray, depth)    how far the ray is above them there; depth runs from 0 down to 1
//     settings.relief_steps    the budget that the panel sets
//
//     land_and_shadow(ray, depth, footprint, surface)    shows the texture where the ray is then
//
// The inspector shows each clearance that you ask for. This one stays on top, as normal mapping
// does.
void relief_custom(inout Footprint footprint, inout Surface surface) {
    ReliefRay ray = ray_from(surface.to_eye, footprint, surface);
    float depth = min(clearance(ray, 0.0), 0.0);
    land_and_shadow(ray, depth, footprint, surface);
}
