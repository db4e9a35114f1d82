// The height map at the lookup: white is the top.

vec3 view_height(Surface surface, Footprint footprint, Material material) {
    Footprint own = on_map(MAP_HEIGHT, footprint);
    vec2 uv = sampler_uv(own.uv);
    return textureGrad(sampler2D(height_map, like_heights), uv, own.uv_per_x, own.uv_per_y).rrr;
}
