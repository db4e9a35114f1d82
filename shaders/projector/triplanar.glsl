// Triplanar projection: project along all three axes, and blend the three results by how squarely
// the surface faces each.
//
//     weight = n^8 / (n.x^8 + n.y^8 + n.z^8)
//
// There are no seams, but it costs three times as much, and sharp pictures show double.
//
// Source: Geiss, 2007, "Generating Complex Procedural Terrains Using the GPU".

int triplanar_axis = 0;

float triplanar_weight(vec3 normal) {
    vec3 weights = pow(abs(normal) + 1e-4, vec3(8));
    return weights[triplanar_axis] / (weights.x + weights.y + weights.z);
}

vec2 projector_triplanar(vec3 point, vec3 normal) {
    vec3 axis = vec3(equal(ivec3(0, 1, 2), ivec3(triplanar_axis)));
    return projector_cube(point, dot(axis, normal) < 0.0 ? -axis : axis);
}
