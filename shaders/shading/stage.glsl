// The shading stage: from the material and the light to radiance.

// The cosine of the light's angle. No bump can catch a light that is behind the mesh itself.
float facing(Surface surface, Light light) {
    float mesh_faces_light = smoothstep(0.0, 0.08, dot(surface.mesh_normal, light.direction));
    return max(dot(surface.normal, light.direction), 0.0) * mesh_faces_light;
}

#include "shading/lobe.glsl"
#include <each/shading>

vec3 shade(Surface surface, Material material) {
#define RUN(value, function) if (SHADING == value) return function(surface, material);
    EACH_SHADING(RUN)
#undef RUN
    return vec3(0);
}
