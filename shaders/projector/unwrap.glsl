// Unwrapping: the mesh is cut into charts that each lie nearly flat, and they are packed into the
// texture. Every point gets a texel of its own, with little stretch, at the price of many seams.
//
// src/content/edits/ has written the result into the mesh's own coordinates.
//
// Source: Maillot, Yahia and Verroust, 1993, "Interactive Texture Mapping".

vec2 projector_unwrap(vec3 point, vec3 normal) {
    return mesh_uv;
}
