// The texture pipeline, from a pixel to its colour. Start reading here.
//
//     projector -> corresponder -> relief -> filter -> value transform -> shading
//
// Each stage is a folder, and each technique a file in it. FILTER, RELIEF and the other names in
// capitals are specialization constants, so the driver keeps only the code in use.

#include "projector/stage.glsl"
#include "corresponder/transform.glsl"
#include "corresponder/maps.glsl"
#include "corresponder/hex.glsl"
#include "corresponder/spans.glsl"
#include "value/decode.glsl"
#include "filter/stage.glsl"
#include "filter/after_shading.glsl"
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

Surface interpolated_surface(bool is_front) {
    Surface surface = surface_at(position_world);
    surface.second_uv = second_mesh_uv;
    // Seen from behind, the whole frame turns round.
    float side = is_front ? 1.0 : -1.0;
    vec3 normal = normalize(normal_world);
    surface.along_u = side * normalize(tangent_world.xyz - normal * dot(normal, tangent_world.xyz));
    surface.along_v = cross(surface.along_u, normal) * sign(tangent_world.w);
    surface.mesh_normal = surface.normal = side * normal;
    return surface;
}

// Once the relief has had its say.
Material material_at(inout Surface surface, Footprint footprint) {
    if (PATTERN != PATTERN_NONE && PATTERN_AS != PATTERN_AS_COLOR) {
        bump_by_pattern(place_of(surface, footprint), surface);
    }
    return read_material(surface, footprint, vertex_color);
}

// The share of the surface that is a mirror.
float mirror_share() {
    return REFLECTION != REFLECTION_NONE ? settings.reflectivity : 0.0;
}

vec3 radiance_of(Surface surface, Material material) {
    vec3 radiance = vec3(0);
    if (REFLECTION == REFLECTION_NONE || settings.reflectivity < 1.0) {
        radiance += (1.0 - mirror_share()) * shade(surface, material);
    }
    if (REFLECTION != REFLECTION_NONE) radiance += mirror_share() * reflected_radiance(surface);
    return radiance;
}

bool may_exceed_white() {
    bool may = false;
    if (REFLECTION == REFLECTION_NONE || settings.reflectivity < 1.0) {
        bool light_is_hdr = LIGHT != LIGHT_ENVIRONMENT || pane.environment_is_hdr;
        may = part.texture_is_hdr || SHADING != SHADING_UNLIT && light_is_hdr;
    }
    if (REFLECTION != REFLECTION_NONE) {
        may = may || REFLECTION == REFLECTION_DYNAMIC || pane.environment_is_hdr;
    }
    return may;
}

// Linear, with the share of the pixel that it covers.
vec4 pixel_color(inout Surface surface, inout Footprint footprint) {
    if (MAPS_DIFFER) second_footprint = footprint_of(second_mesh_uv);
    transform_uv(footprint, surface);

    // As a rule the maps are filtered over the whole pixel, and this runs once.
    Pixel whole = Pixel(surface, footprint, second_footprint);
    int points = SHADES_FIRST ? settings.taps : 1;
    vec3 linear = vec3(0);
    float alpha = 0.0;
    for (int point = 0; point < points; point++) {
        if (SHADES_FIRST) narrow_to_point(point, whole, surface, footprint);
        apply_relief(footprint, surface);
        Material material = material_at(surface, footprint);
        record_material(material.color, material.roughness);
        vec3 radiance = VIEW == VIEW_FINAL ? radiance_of(surface, material)
                                           : srgb_decode(view_code(surface, footprint, material));
        linear += radiance / float(points);
        alpha += material.alpha / float(points);
    }
    if (VIEW == VIEW_FINAL) linear = displayed(linear, may_exceed_white());
    if (WIREFRAME == SWITCH_ON) {
        vec3 pixels_to_edge = screen_shares / max(fwidth(screen_shares), 1e-9);
        float nearest = min(pixels_to_edge.x, min(pixels_to_edge.y, pixels_to_edge.z));
        // The lines grow with a picture that is more than 900 pixels high.
        float off_line = smoothstep(0.0, 1.0, nearest * 900.0 / max(pane.size_pixels.y, 900.0));
        linear = mix(vec3(0.9, 0.12, 0.02), linear, off_line);
    }
    return vec4(linear, coverage(alpha, surface));
}
