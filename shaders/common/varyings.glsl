// What pass/surface.vert gives each vertex, interpolated for this pixel.
layout(location = 0) in vec3 position_world;
layout(location = 1) in vec3 normal_world;
layout(location = 2) in vec4 tangent_world;
layout(location = 3) in vec4 mesh_uvs;  // two sets
layout(location = 4) in vec4 vertex_color;
layout(location = 5) in vec3 corner_shares;
// The same two again, interpolated across the screen with no regard for depth.
layout(location = 6) noperspective in vec2 screen_uv;
layout(location = 7) noperspective in vec3 screen_shares;
