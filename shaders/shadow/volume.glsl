// Shadow volumes: each object's outline, as the light sees it, is drawn out to infinity. A point is
// in shadow if it is inside such a volume.
//
// The scene is drawn without the light. Then the stencil buffer counts the volumes' faces that lie
// behind each pixel's surface: +1 for a back face and -1 for a front one. Where that leaves 0, the
// scene is drawn again with the light. Counting behind the surface, not in front of it, stays right
// when the camera is itself in a shadow. src/render/techniques/stencil_shadows.rs does this.
//
// Source: Crow, 1977, "Shadow Algorithms for Computer Graphics"; Everitt and Kilgard, 2002,
// "Practical and Robust Stenciled Shadow Volumes for Hardware-Accelerated Rendering".

float shadow_volume(Surface surface) {
    return part.is_in_shadow ? 0.0 : 1.0;
}
