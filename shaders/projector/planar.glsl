// Planar projection: shine the texture straight along z, as a slide projector far away would.
//
//     uv = (1 + x, 1 - y) / 2
//
// Surfaces that run along z get streaks, and the back gets the picture mirrored.
//
// Source: Bier and Sloan, 1986, "Two-Part Texture Mappings".

vec2 projector_planar(vec3 point, vec3 normal) {
    return vec2(1.0 + point.x, 1.0 - point.y) / 2.0;
}
