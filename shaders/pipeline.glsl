// The texture pipeline, from a pixel to its colour. Start reading here.
//
//     projector -> corresponder -> relief -> filter -> value transform -> shading
//
// Each stage is a folder, and each technique a file in it. FILTER, RELIEF and the other names in
// capitals are specialization constants, so the driver keeps only the code in use.

#include "common/varyings.glsl"
#include "projector/stage.glsl"
#include "corresponder/transform.glsl"
#include "corresponder/maps.glsl"
#include "corresponder/hex.glsl"
#include "corresponder/spans.glsl"
#include "value/decode.glsl"
#include "filter/stage.glsl"
#include "storage/stage.glsl"
#include "pattern/stage.glsl"
#include "relief/stage.glsl"
#include "value/material.glsl"
#include "alpha/stage.glsl"
#include "light/stage.glsl"
#include "shading/stage.glsl"
#include "reflection/stage.glsl"
#include "tone_map/stage.glsl"
#include "view/stage.glsl"

Surface interpolated_surface() {
    Surface surface = surface_at(position_world);
    surface.second_uv = second_mesh_uv;
    // Seen from behind, the whole frame turns round.
    float side = gl_FrontFacing || IS_GROUND ? 1.0 : -1.0;
    vec3 normal = normalize(normal_world);
    surface.along_u = side * normalize(tangent_world.xyz - normal * dot(normal, tangent_world.xyz));
    surface.along_v = cross(surface.along_u, normal) * sign(tangent_world.w);
    surface.mesh_normal = surface.normal = side * normal;
    return surface;
}

vec3 finished_color(Surface surface, Material material) {
    float mirror = REFLECTION != REFLECTION_NONE ? settings.reflectivity : 0.0;
    vec3 radiance = vec3(0);
    bool may_exceed_white = false;
    if (REFLECTION == REFLECTION_NONE || settings.reflectivity < 1.0) {
        radiance += (1.0 - mirror) * shade(surface, material);
        bool light_is_hdr = LIGHT != LIGHT_ENVIRONMENT || pane.environment_is_hdr;
        may_exceed_white = part.texture_is_hdr || SHADING != SHADING_UNLIT && light_is_hdr;
    }
    if (REFLECTION != REFLECTION_NONE) {
        radiance += mirror * reflected_radiance(surface);
        bool mirrors_hdr = REFLECTION == REFLECTION_DYNAMIC || pane.environment_is_hdr;
        may_exceed_white = may_exceed_white || mirrors_hdr;
    }
    return displayed(radiance, may_exceed_white);
}

// Linear, with the share of the pixel that it covers.
vec4 pixel_color(inout Surface surface, inout Footprint footprint) {
    if (MAPS_DIFFER) second_footprint = footprint_of(second_mesh_uv);
    transform_uv(footprint, surface);
    apply_relief(footprint, surface);
    if (PATTERN != PATTERN_NONE && PATTERN_AS != PATTERN_AS_COLOR) {
        bump_by_pattern(place_of(surface, footprint), surface);
    }
    Material material = read_material(surface, footprint, vertex_color);
    record_material(material.color, material.roughness);
    vec3 linear = VIEW == VIEW_FINAL ? finished_color(surface, material)
                                     : srgb_decode(view_code(surface, footprint, material));
    if (WIREFRAME == SWITCH_ON) {
        vec3 pixels_to_edge = screen_shares / max(fwidth(screen_shares), 1e-9);
        float nearest = min(pixels_to_edge.x, min(pixels_to_edge.y, pixels_to_edge.z));
        // The lines grow with a picture that is more than 900 pixels high.
        float off_line = smoothstep(0.0, 1.0, nearest * 900.0 / max(pane.size_pixels.y, 900.0));
        linear = mix(vec3(0.9, 0.12, 0.02), linear, off_line);
    }
    return vec4(linear, coverage(material.alpha, surface));
}
