// The terms of the shading equation at one point.

struct Material {
    vec3 color;
    float alpha;
    vec3 specular;
    float roughness;
    vec3 emission;
    float metalness;
    vec3 modulation;
};

// That of a decal.
Material painted(vec3 color) {
    return Material(color, 1.0, vec3(1), 0.6, vec3(0), 0.0, vec3(1));
}

// The roughness of a surface together with the bumps on it that are too small to see.
float widened(float roughness, Surface surface) {
    return min(pow(pow(abs(roughness), 4.0) + 2.0 * surface.normal_variance, 0.25), 1.0);
}
