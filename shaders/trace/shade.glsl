// One part's share of a bounce. Its material and its shading are those of pipeline.glsl. Rays take
// the place of its shadow map, its cube map and its light map, and real heights that of its relief.

#include "trace/path.glsl"
#include "probe/off.glsl"
#include "trace/varyings.glsl"
#include "pipeline.glsl"
#include "trace/bvh.glsl"
#include "trace/hit.glsl"
#include "trace/heights.glsl"
#include "trace/gather.glsl"

layout(early_fragment_tests) in;

Hit hit;
Slab slab;
InSlab in_slab;

Material material_of_hit(Path path, out Surface surface, out Footprint footprint) {
    surface = interpolated_surface(hit.is_front);
    surface.to_eye = -path.direction;
    surface.position_per_x = hit.per_x;
    surface.position_per_y = hit.per_y;
    footprint = Footprint(mesh_uv, hit.uv_per_x, hit.uv_per_y, vec2(0));
    second_footprint = Footprint(second_mesh_uv, hit.uv_per_x, hit.uv_per_y, vec2(0));
    if (PROJECTOR == PROJECTOR_TRIPLANAR) {
        triplanar_axis = 0;
        // Each sample takes one of the three, as often as its weight says.
        float left = sample_pair(FOR_MATERIAL).x - triplanar_weight(unit_normal(surface));
        triplanar_axis = 1;
        triplanar_axis = left < 0.0 ? 0 : left < triplanar_weight(unit_normal(surface)) ? 1 : 2;
    }
    if (PROJECTOR != PROJECTOR_MESH && PROJECTOR != PROJECTOR_UNWRAP) footprint = project(surface);
    transform_uv(footprint, surface);

    if (IS_MARCHED) {
        slab = slab_of(surface, footprint);
        vec3 start = surface.position - hit.depth * hit.plane_normal;
        in_slab = InSlab(start, footprint.uv, min(hit.depth / slab.thickness, 1.0));
        if (path.known_hit < 0) march(slab, in_slab, path.direction, 0.0);
        surface.position = in_slab.position;
        footprint.uv = in_slab.uv;
    }
    if (RELIEF == RELIEF_BUMP) relief_bump(footprint, surface);
    else if (RELIEF != RELIEF_NONE) tilt_by_normal_map(footprint, surface);
    return material_at(surface, footprint);
}

bool is_painted(Surface surface, inout Material material) {
    vec3 in_box = (trace.decal_from_world * vec4(surface.position, 1)).xyz;
    vec4 paint = texture(sampler2D(decal_picture, clamped), (1.0 + in_box.xy * vec2(1, -1)) / 2.0);
    bool is = all(lessThanEqual(abs(in_box), vec3(1))) && paint.a > sample_pair(FOR_MATERIAL).y;
    if (is) material = painted(paint.rgb);
    return is;
}

// A shadow ray.
float visibility(Surface surface, vec3 lamp) {
    vec3 start = surface.position;
    float reach = dot(surface.mesh_normal, lamp - start) > 0.0 ? 1.0 : 0.0;
    if (IS_MARCHED) {
        InSlab point = in_slab;
        if (reach > 0.0 && march(slab, point, normalize(lamp - start), LEAVING)) reach = 0.0;
        start = point.position;
    }
    if (IS_MARCHED && !TAKES_SHADOWS) return reach;
    start = lifted(start, hit.plane_normal);
    Query query = Query(start, lamp - start, reach, IS_GUIDE, true, -1, true);
    if (!TAKES_SHADOWS) query.only_part = part.number;
    return first_hit(query) < 0 ? reach : 0.0;
}

// What a light map's own lamp gives. It is a disc.
vec3 baked_lamp(Surface surface) {
    Light light = light_point(surface);
    vec3 offset = frame_round(light.direction) * vec3(on_disc(sample_pair(FOR_LAMP)), 0);
    vec3 lamp = pane.light_position + offset * trace.lamp_radius * pane.light_distance;
    return light.irradiance * max(dot(surface.normal, light.direction), 0.0)
         * visibility(surface, lamp);
}

// Shading is linear in the light from all round, so three tries tell what it does with any.
vec3 shade_and_gather(Surface surface, Material material, Path path,
                      out vec3 weight, out vec3 ray) {
    vec3 results[3];
    for (int attempt = 0; attempt < 3; attempt++) {
        traced_diffuse = vec3(attempt == 1);
        traced_glossy = vec3(attempt == 2);
        results[attempt] = shade(surface, material);
    }
    vec3 matt = results[1] - results[0], glossy = results[2] - results[0], radiance = results[0];
    if (LIGHT == LIGHT_LIGHTMAP) {
        matt += glossy;
        glossy = vec3(0);
        // As in the bake, the ambient light stands for every bounce after the first.
        float later = path.purpose == GATHERED ? settings.ambient : 0.0;
        radiance += matt * (baked_lamp(surface) + later);
        if (path.purpose == GATHERED) matt = vec3(0);
    }
    weight = gather(surface, material.roughness, matt, glossy, ray);
    return radiance;
}

// Glass mirrors a ray or bends it, as often as Fresnel's equations say.
vec3 mirror_ray(Surface surface, out bool passes) {
    vec3 mirrored = reflect(-surface.to_eye, surface.normal);
    passes = false;
    if (REFLECTION != REFLECTION_REFRACTION) return mirrored;
    float ior = hit.is_front ? settings.ior : 1.0 / settings.ior;
    float cosine = clamp(dot(surface.normal, surface.to_eye), 1e-4, 1.0);
    vec3 bent = refract(-surface.to_eye, surface.normal, 1.0 / ior);
    passes = sample_pair(FOR_LAMP).y >= fresnel(cosine, ior) && bent != vec3(0);
    return passes ? bent : mirrored;
}

void leave(inout Path path, Surface surface, vec3 ray, bool passes) {
    // A smoothed or a mapped normal may send a ray to the wrong side of the triangle itself.
    vec3 outwards = passes ? -hit.plane_normal : hit.plane_normal;
    if (!IS_MARCHED && dot(ray, outwards) < 0.0) ray = reflect(ray, outwards);
    path.direction = ray;
    path.origin = lifted(surface.position, outwards);
    path.known_hit = -1;
    if (IS_MARCHED && !passes) {
        if (march(slab, in_slab, ray, LEAVING)) path.known_hit = hit.triangle;
        path.origin = lifted(in_slab.position, path.known_hit < 0 ? outwards : -outwards);
    }
}

// Adds what this point sends along the path, and gives the path its next ray if it has one.
Path shaded(Path path, int triangle) {
    hit = hit_of(path, triangle);
    Surface surface;
    Footprint footprint;
    Material material = material_of_hit(path, surface, footprint);

    bool is_inside = REFLECTION == REFLECTION_REFRACTION && !hit.is_front;
    float mirror = is_inside ? 1.0 : mirror_share();
    if (HAS_DECAL && is_painted(surface, material)) mirror = 0.0;
    // A path has one next ray. If both the mirror and the rest need it, chance decides.
    const bool GATHERS = !HAS_LAMP && SHADING != SHADING_UNLIT;
    if (GATHERS) mirror = float(sample_pair(FOR_COVERAGE).x < mirror);

    vec3 radiance = vec3(0), weight = vec3(0), ray = path.direction;
    if (VIEW != VIEW_FINAL) {
        radiance = srgb_decode(view_code(surface, footprint, material));
    } else if (IS_SHADED && GATHERS) {
        radiance = (1.0 - mirror) * shade_and_gather(surface, material, path, weight, ray);
    } else if (IS_SHADED) {
        if (SENDS_SHADOW_RAYS) surface.relief_light = visibility(surface, pane.light_position);
        radiance = (1.0 - mirror) * shade(surface, material);
    }
    float purpose = GATHERED;
    bool passes = false;
    if (VIEW == VIEW_FINAL && REFLECTION != REFLECTION_NONE && mirror > 0.0) {
        ray = mirror_ray(surface, passes);
        weight = vec3(mirror);
        purpose = path.purpose == GATHERED ? GATHERED : MIRRORED;
    }
    // Alpha that no table can hold, such as a pattern's, is known only now.
    float least_alpha = ALPHA == ALPHA_TEST ? settings.alpha_cutoff : sample_pair(FOR_COVERAGE).y;
    if (HAS_LATE_ALPHA && material.alpha <= least_alpha) {
        path.origin = lifted(position_world, -hit.plane_normal);
        path.known_hit = -1;
        return path;
    }

    if (path.purpose == SEEN) path.shown = may_exceed_white() ? TONE_MAPPED : AS_IT_IS;
    path.sum += path.weight * radiance;
    path.weight *= weight;
    path.purpose = path.weight == vec3(0) ? 0.0 : purpose;
    if (GATHERS || REFLECTION != REFLECTION_NONE) leave(path, surface, ray, passes);
    return path;
}
