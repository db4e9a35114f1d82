#version 450
// Draws the depth of the scene, as the light sees it, into one face of the shadow map.

#include "common/cube_faces.glsl"

layout(set = 0, binding = 0, std140) uniform Caster {
    mat4 light_from_object;
    int face;
    float near;
} caster;

layout(location = 0) in vec3 position;

void main() {
    vec3 on_face = transpose(CUBE_FACES[caster.face]) * (caster.light_from_object * vec4(position, 1)).xyz;
    gl_Position = vec4(on_face.xy, caster.near, on_face.z);
}
