// A light map: the light that reaches each point is worked out beforehand, soft shadows and bounces
// too, and stored in a texture.
//
//     radiance = colour map * light map
//
// Every point needs a texel of its own, so the map has its own set of uv, with no repeats. It can
// be coarse, because light changes slowly. Nothing in it can move. src/content/lightmap/ makes it.
//
// Source: Abrash, 1997, "Graphics Programming Black Book", chapter 68.

vec3 baked_light(vec2 second_uv) {
    return texture(sampler2D(lightmap, clamped), second_uv).rgb;
}

// No light is left to shine as the picture is drawn: ambient.glsl reads the map.
Light light_lightmap(Surface surface) {
    return Light(surface.mesh_normal, vec3(0), vec3(0));
}
