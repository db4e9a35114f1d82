// What the stages of the pipeline share: the settings, the textures and two structs.

#include <bindings>
#include "common/inputs.glsl"
#include <settings>
#include "common/blocks.glsl"
#include "common/color.glsl"
#include "common/random.glsl"

// The point that a pixel sees. Directions are unit vectors in world space.
struct Surface {
    vec3 position;
    vec3 position_per_x;  // how the point moves for one pixel to the right
    vec3 position_per_y;  // and for one pixel down
    vec3 to_eye;
    vec3 mesh_normal;
    vec3 along_u;
    vec3 along_v;
    vec3 normal;          // the mesh's, until relief tilts it
    float normal_variance;  // of the bumps that filtering has smoothed away
    vec3 slope_spread;      // the same along u, along v and across the two: see relief/lean.glsl
    float relief_light;     // the share of the light that the bumps let through
    vec2 second_uv;
};

// The patch of texture that a pixel sees: a parallelogram round uv, with these two sides.
struct Footprint {
    vec2 uv;
    vec2 uv_per_x;
    vec2 uv_per_y;
    vec2 perspective;  // how much 1 / depth grows for each pixel, as a share of itself
};

// The centre of this pixel, counted from the top left of the view.
vec2 view_pixel() {
    return gl_FragCoord.xy + pane.tile_corner;
}

// The largest of a value among the four pixels of a quad. Like a sampler, some drivers read only
// one mip level for a whole quad, so a filter that picks its own level picks it for all four.
float quad_max(float value) {
    vec2 to_neighbour = 1.0 - 2.0 * mod(floor(gl_FragCoord.xy), 2.0);
    value += max(to_neighbour.x * dFdxFine(value), 0.0);
    return value + max(to_neighbour.y * dFdyFine(value), 0.0);
}

// From the eye through a point of the view. Not a unit vector.
vec3 view_ray(vec2 pixel) {
    return pane.corner_ray + pixel.x * pane.ray_per_x + pixel.y * pane.ray_per_y;
}

// The environment's radiance from a world direction.
// Cube maps are left-handed and our world is right-handed, so z changes sign.
vec3 environment_radiance(vec3 direction) {
    return texture(samplerCube(environment, clamped), direction * vec3(1, 1, -1)).rgb;
}

// A point with no frame yet.
Surface surface_at(vec3 position) {
    vec3 to_eye = -normalize(view_ray(view_pixel()));
    return Surface(position, dFdx(position), dFdy(position), to_eye,
                   vec3(0), vec3(0), vec3(0), vec3(0), 0.0, vec3(0), 1.0, vec2(0));
}
