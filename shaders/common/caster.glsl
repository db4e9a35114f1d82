// One object in the shadow map.

layout(set = 0, binding = 0, std140) uniform Caster {
    mat4 light_from_object;
    mat4 uv_matrix;
    int face;
    float near;
    float cutoff;
} caster;
