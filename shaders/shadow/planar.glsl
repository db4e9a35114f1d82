// Planar shadows: draw each object again, flattened onto the floor along the rays from the light.
// With heights measured from the floor, in homogeneous coordinates,
//
//     p' = light.y * p - p.y * light
//
// The flattened objects mark the stencil buffer. The floor is drawn without the light, and then
// with it where there is no mark. Only one plane can receive such shadows:
// src/render/techniques/stencil_shadows.rs.
//
// Source: Blinn, 1988, "Me and My (Fake) Shadow".

float shadow_planar(Surface surface) {
    return part.is_in_shadow ? 0.0 : 1.0;
}
