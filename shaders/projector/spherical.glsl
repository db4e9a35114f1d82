// Spherical projection: longitude and latitude as seen from the middle.
//
//     u = 1/2 + atan(x, z) / 2 pi,     v = acos(y / |p|) / pi
//
// It has a seam at the back, and the texture's whole top row meets at the pole.
//
// Source: Bier and Sloan, 1986, "Two-Part Texture Mappings".

vec2 projector_spherical(vec3 point, vec3 normal) {
    return vec2(0.5 + atan(point.x, point.z) / (2.0 * PI), atan(length(point.xz), point.y) / PI);
}
