// What common/varyings.glsl has from the rasterizer. Here hit.glsl fills it in.

vec3 position_world, normal_world, corner_shares, screen_shares;
vec4 tangent_world, vertex_color;
vec2 mesh_uv, screen_uv, second_mesh_uv;
