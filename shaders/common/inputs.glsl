// The textures and samplers. The build script numbers the bindings from the lines below, and gives
// Rust an `Input` for each. One that a draw does not supply is a single white texel.
//
// Some devices allow only 16 samplers, so an image that needs none of its own shares one.

layout(set = 0, binding = AT_SHADOW_CUBE) uniform samplerCubeShadow shadow_cube;
layout(set = 0, binding = AT_CLAMPED) uniform sampler clamped;
layout(set = 0, binding = AT_SLIDE) uniform texture2D slide;
layout(set = 0, binding = AT_ENVIRONMENT) uniform textureCube environment;
layout(set = 0, binding = AT_LIGHT_CUBE_MAP) uniform textureCube light_cube_map;  // or the irradiance
layout(set = 0, binding = AT_GLOSSY_CUBE) uniform textureCube glossy_cube;
layout(set = 0, binding = AT_FLAT_SURROUNDINGS) uniform texture2D flat_surroundings;
layout(set = 0, binding = AT_RAMP) uniform texture1D ramp;
layout(set = 0, binding = AT_VOLUME) uniform texture3D volume;
layout(set = 0, binding = AT_ROUND_IN_U) uniform sampler round_in_u;

layout(set = 0, binding = AT_COLOR_MAP) uniform sampler2D color_map;
layout(set = 0, binding = AT_NORMAL_MAP) uniform sampler2D normal_map;
layout(set = 0, binding = AT_HEIGHT_MAP) uniform sampler2D height_map;
layout(set = 0, binding = AT_ROUGHNESS_MAP) uniform sampler2D roughness_map;
layout(set = 0, binding = AT_SPECULAR_MAP) uniform sampler2D specular_map;
layout(set = 0, binding = AT_METALNESS_MAP) uniform sampler2D metalness_map;
layout(set = 0, binding = AT_EMISSION_MAP) uniform sampler2D emission_map;
layout(set = 0, binding = AT_MODULATION_MAP) uniform sampler2D modulation_map;
layout(set = 0, binding = AT_RIPMAP) uniform sampler2D ripmap;
layout(set = 0, binding = AT_SUMMED_TABLE) uniform usampler2D summed_table;
layout(set = 0, binding = AT_CONE_MAP) uniform texture2D cone_map;
layout(set = 0, binding = AT_LIGHTMAP) uniform texture2D lightmap;
layout(set = 0, binding = AT_COLOR_LAYERS) uniform texture2DArray color_layers;
layout(set = 0, binding = AT_LIKE_COLORS) uniform sampler like_colors;
layout(set = 0, binding = AT_LIKE_HEIGHTS) uniform sampler like_heights;
