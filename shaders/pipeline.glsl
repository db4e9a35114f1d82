// The texture pipeline, from a pixel to its colour. Start reading here.
//
//     projector -> corresponder -> relief -> filter -> shading
//
// Each stage is a folder, and each technique a file in it. FILTER, RELIEF and the other names in
// capitals are specialization constants, so the driver keeps only the code in use.

#include "projector/mesh.glsl"
#include "projector/exact.glsl"
#include "corresponder/transform.glsl"
#include "corresponder/address.glsl"
#include "corresponder/spans.glsl"
#include "filter/stage.glsl"
#include "relief/stage.glsl"
#include "light/stage.glsl"
#include "shading/stage.glsl"
#include "reflection/stage.glsl"
#include "view/stage.glsl"

layout(location = 0) in vec3 position_world;
layout(location = 1) in vec3 normal_world;
layout(location = 2) in vec4 tangent_world;
layout(location = 3) in vec2 mesh_uv;

Surface interpolated_surface() {
    Surface surface;
    surface.position = position_world;
    surface.position_per_x = dFdx(position_world);
    surface.position_per_y = dFdy(position_world);
    surface.to_eye = -normalize(view_ray(view_pixel()));
    vec3 normal = normalize(normal_world);
    surface.along_u = normalize(tangent_world.xyz - normal * dot(normal, tangent_world.xyz));
    surface.along_v = cross(surface.along_u, normal) * sign(tangent_world.w);
    surface.mesh_normal = gl_FrontFacing ? normal : -normal;
    surface.normal = surface.mesh_normal;
    return surface;
}

vec3 finished_color(Surface surface, Footprint footprint) {
    float mirror = REFLECTION != REFLECTION_NONE && part.mirrors ? settings.reflectivity : 0.0;
    vec3 radiance = vec3(0);
    bool may_exceed_white = false;
    if (mirror < 1.0) {
        radiance += (1.0 - mirror) * shade(surface, footprint);
        may_exceed_white = SHADING != SHADING_UNLIT || part.texture_is_hdr;
    }
    if (mirror > 0.0) {
        radiance += mirror * reflected_radiance(surface);
        may_exceed_white = may_exceed_white || pane.environment_is_hdr;
    }
    return may_exceed_white ? tone_map(radiance) : radiance;
}

Footprint project(inout Surface surface) {
    return SCENE == SCENE_FLAT ? project_flat() : SCENE == SCENE_GROUND ? project_ground(surface) : footprint_of(mesh_uv);
}

vec4 pixel_color(inout Surface surface, inout Footprint footprint) {
    transform_uv(footprint, surface);
    apply_relief(footprint, surface);
    vec3 linear = VIEW == VIEW_FINAL ? finished_color(surface, footprint) : srgb_decode(view_code(surface, footprint));
    return vec4(part.is_bulb ? settings.light_color : linear, 1);
}
