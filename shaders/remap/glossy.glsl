// What a glossy surface mirrors when it is seen head-on: the mean of the environment under its
// highlight's lobe.
//
// The surface is a field of tiny mirrors, whose normals are spread as GGX says, with a =
// roughness^2. So pick mirrors as often as they occur, bounce the view ray off each, and average
// what it meets.
//
// Source: Karis, 2013, "Real Shading in Unreal Engine 4"; Colbert and Krivanek, 2007, "GPU-Based
// Importance Sampling".

// This share of the mirrors is tilted less than the angle whose squared cosine is returned.
float ggx_cos_squared(float share, float a2) {
    return (1.0 - share) / (1.0 + (a2 - 1.0) * share);
}

// The chance, for each steradian, that a bounced ray goes the way that such a mirror sends it.
float ggx_density(float cos_squared, float a2) {
    return a2 / (4.0 * PI * pow(cos_squared * (a2 - 1.0) + 1.0, 2.0));
}

vec3 glossy(vec3 normal, float roughness, int count) {
    const float GOLDEN_ANGLE = 2.39996;  // turning by it never comes back to the same place
    float a2 = pow(roughness, 4.0);
    vec3 right = normalize(cross(abs(normal.y) < 0.9 ? vec3(0, 1, 0) : vec3(1, 0, 0), normal));
    vec3 up = cross(normal, right);

    vec3 sum = vec3(0);
    float total_weight = 0.0;
    for (int index = 0; index < count; index++) {
        // The mirrors lie on a spiral, from the flattest outwards.
        float cos_squared = ggx_cos_squared((float(index) + 0.5) / float(count), a2);
        float turn = GOLDEN_ANGLE * float(index);
        vec3 sideways = cos(turn) * right + sin(turn) * up;
        vec3 mirror_normal = sqrt(cos_squared) * normal + sqrt(1.0 - cos_squared) * sideways;
        vec3 direction = reflect(-normal, mirror_normal);

        // The ray stands for 1 / (count * density) steradians. Reading texels of that size, or a
        // little more, leaves no gap in which a small bright light could hide.
        float side_texels = sqrt(4.0 * PI / 6.0 * float(count) * ggx_density(cos_squared, a2));
        float level = level_with_side(side_texels) + 0.5 * (1.0 - roughness);

        float weight = max(dot(normal, direction), 0.0);
        sum += weight * textureLod(source, direction, level).rgb;
        total_weight += weight;
    }
    return sum / total_weight;
}
