// The textures and samplers. The build script numbers the bindings from the lines below, and gives
// Rust an `Input` for each. One that a draw does not supply is a single white texel.
//
// Some devices allow only 16 samplers, so an image that needs none of its own shares one.

layout(set = 0, binding = AT_SHADOW_CUBE) uniform samplerCubeShadow shadow_cube;
layout(set = 0, binding = AT_CLAMPED) uniform sampler clamped;
layout(set = 0, binding = AT_SLIDE) uniform texture2D slide;
layout(set = 0, binding = AT_ENVIRONMENT) uniform textureCube environment;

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
