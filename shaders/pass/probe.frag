#version 450
// The same pipeline as surface.frag, for one pixel, with a record kept. The scene's depth has been
// drawn already, so only the surface that the pixel shows gets here.

#include "common/scene.glsl"
#include "probe/on.glsl"
#include "common/varyings.glsl"
#include "pipeline.glsl"
#include "probe/shadow.glsl"

layout(early_fragment_tests) in;
layout(location = 0) out vec4 color;

void main() {
    Surface surface = interpolated_surface(gl_FrontFacing || IS_GROUND);
    // Of a triplanar projector's three lookups, the one that counts most.
    vec3 size = abs(unit_normal(surface));
    triplanar_axis = size.x >= max(size.y, size.z) ? 0 : size.y >= size.z ? 1 : 2;
    Footprint footprint = project(surface);
    vec2 from_projector = footprint.uv;
    color = pixel_color(surface, footprint);

    // The colour lookup once more for the record, because a mirror or a view may not have made it.
    recording = !gl_HelperInvocation && color.a > 0.0 && atomicAdd(record.claims, 1u) == 0u;
    bool has_taps = STORAGE == STORAGE_SEPARATE || STORAGE == STORAGE_ATLAS;
    vec4 decoded = has_taps ? stored_color(footprint) : filter_color(footprint);
    if (recording) {
        record.decoded = decoded;
        record.position = vec4(surface.position, part.number);
        record.normal = vec4(surface.normal, 0);
        record.mesh_normal = vec4(surface.mesh_normal, 0);
        record.material = recorded_material;
        record.projected_uv = from_projector;
        record_march();
        if (SHADOW == SHADOW_MAP) record_shadow_fans(surface);
    }
}
