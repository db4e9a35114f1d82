// Cube projection: six planar projections, of which the normal's largest component picks one.
//
// Nothing is stretched by more than a factor of sqrt(3), but there is a seam wherever the choice
// changes. Each face is seen from outside and upright; the top has -z at its top.
//
// Source: Bier and Sloan, 1986, "Two-Part Texture Mappings".

vec2 projector_cube(vec3 point, vec3 normal) {
    vec3 size = abs(normal);
    vec2 right_up = size.x >= max(size.y, size.z) ? vec2(-point.z * sign(normal.x), point.y)
                  : size.y >= size.z              ? vec2(point.x, -point.z * sign(normal.y))
                                                  : vec2(point.x * sign(normal.z), point.y);
    return vec2(1.0 + right_up.x, 1.0 - right_up.y) / 2.0;
}
