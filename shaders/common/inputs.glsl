// The textures, in the order in which src/render/plan.rs supplies them.

// For the whole pane.
layout(set = 0, binding = 3) uniform samplerCubeShadow shadow_cube;
layout(set = 0, binding = 4) uniform sampler2D slide;
layout(set = 0, binding = 5) uniform samplerCube environment;

// For each part.
layout(set = 0, binding = 6) uniform sampler2D color_map;
layout(set = 0, binding = 7) uniform sampler2D normal_map;
layout(set = 0, binding = 8) uniform sampler2D height_map;
layout(set = 0, binding = 9) uniform sampler2D roughness_map;
layout(set = 0, binding = 10) uniform sampler2D ripmap;
layout(set = 0, binding = 11) uniform usampler2D summed_table;
