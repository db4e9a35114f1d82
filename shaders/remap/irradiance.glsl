// What a matt surface with this normal gathers: the mean of the whole environment, with each
// direction weighted by its cosine to the normal.
//
//     sum of  radiance * cosine * solid angle   /   sum of  cosine * solid angle
//
// The result changes slowly, so a small copy of the cube will do, and all its texels are added up.
//
// Source: Miller and Hoffman, 1984, "Illumination and Reflection Maps: Simulated Objects in
// Simulated and Real Environments".

vec3 irradiance(vec3 normal) {
    const int SIDE = 16;
    vec3 sum = vec3(0);
    float total_weight = 0.0;
    for (int face = 0; face < 6; face++) {
        for (int texel = 0; texel < SIDE * SIDE; texel++) {
            vec2 on_face = (vec2(texel % SIDE, texel / SIDE) + 0.5) * 2.0 / float(SIDE) - 1.0;
            vec3 to_texel = CUBE_FACES[face] * vec3(on_face, 1);

            // At a distance d, the cosine is normal . to_texel / d. The texel looks smaller by d^2
            // for being far and by d for being slanted, which makes d^4 in all.
            float weight = max(dot(normal, to_texel), 0.0) / pow(dot(to_texel, to_texel), 2.0);
            sum += weight * textureLod(source, to_texel, level_with_side(float(SIDE))).rgb;
            total_weight += weight;
        }
    }
    return sum / total_weight;
}
