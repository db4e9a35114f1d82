// The uniform blocks. The build script reads this file and makes a Rust struct for each, so the
// two sides cannot drift apart. Keep to one member a line.

layout(set = 0, binding = 1, std140) uniform Pane {
    mat4 clip_from_world;
    mat4 projector_from_world;  // the same, with the projector as the camera
    vec3 eye;
    float near;                 // depth is this over the distance along the view
    vec3 corner_ray;            // from the eye through the top left corner of the view
    vec3 ray_per_x;             // how that ray changes for each pixel to the right
    vec3 ray_per_y;             // and for each pixel down
    vec2 size_pixels;           // of the whole view
    vec2 tile_corner;           // the pixel of the view at which gl_FragCoord starts
    vec3 light_position;        // after its swing
    float light_distance;       // from there to its target
    vec4 uv_matrix;             // its two columns: scale, shear and rotation
    float time;
    float shadow_near;          // as near, for the shadow map
    bool environment_is_hdr;
    bool wants_radiance;        // for a cube map, which is tone mapped only when it is shown
} pane;

layout(set = 0, binding = 2, std140) uniform Part {
    mat4 world_from_object;
    mat4 unit_from_world;       // into the projectors' space
    vec4 map_rows[16];          // see corresponder/maps.glsl
    vec4 color;
    vec3 emission;
    float roughness;
    float metalness;
    float normal_scale;
    vec2 tiling;
    int number;
    float table_unit;           // what 1 stands for in the summed-area table
    float gradient_scale;       // 2^lod-bias where samplers cannot add the bias; otherwise 1
    bool mirror_once_by_shader; // where samplers lack that address mode
    bool is_in_shadow;          // for the passes that the stencil buffer divides
    bool is_shadow_volume;
    bool volume_is_grey;
    bool texture_is_hdr;
} part;
