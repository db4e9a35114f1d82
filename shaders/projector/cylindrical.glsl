// Cylindrical projection: wrap the texture round the y axis, like the label of a tin.
//
//     u = 1/2 + atan(x, z) / 2 pi,     v = (1 - y) / 2
//
// It has a seam at the back, and streaks on whatever faces up or down.
//
// Source: Bier and Sloan, 1986, "Two-Part Texture Mappings".

vec2 projector_cylindrical(vec3 point, vec3 normal) {
    return vec2(0.5 + atan(point.x, point.z) / (2.0 * PI), (1.0 - point.y) / 2.0);
}
