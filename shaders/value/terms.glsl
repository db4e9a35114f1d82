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
