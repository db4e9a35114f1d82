// What pass/surface.vert gives each vertex, interpolated for this pixel.
layout(location = 0) in vec3 position_world;
layout(location = 1) in vec3 normal_world;
layout(location = 2) in vec4 tangent_world;
layout(location = 3) in vec2 mesh_uv;
layout(location = 4) in vec4 vertex_color;
layout(location = 5) in vec3 corner_shares;
layout(location = 6) in vec2 uv_times_w;
layout(location = 7) in vec3 shares_times_w;
layout(location = 8) in vec2 second_mesh_uv;

// Multiplying by w beforehand undoes the rasterizer's division, which leaves these two linear
// across the screen. GLSL's `noperspective` means the same, but some drivers get it wrong once they
// clip.
#define screen_uv (uv_times_w * gl_FragCoord.w)
#define screen_shares (shares_times_w * gl_FragCoord.w)
