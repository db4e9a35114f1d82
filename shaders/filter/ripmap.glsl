// Rip-map: a mip chain that halves the width and the height separately. Copy (i, j) is 2^i times
// narrower and 2^j times lower than the texture, and all of them lie in one image of four times its
// size.
//
//     (i, j) = log2(the footprint's reach along u, along v), in texels
//     value = bilinear in the four copies round (i, j), blended
//
// A footprint that is long along u or v keeps its detail across. One that lies diagonally is long
// along both, and blurs as it does with trilinear.
//
// Source: Larson and Shah, 1993, "Method for Generating Addresses to Textured Graphics Primitives
// Stored in RIP Maps".

vec4 ripmap_tap(ivec2 full_size, vec2 uv, ivec2 level, float weight) {
    ivec2 corner = ivec2(0);
    for (int before = 0; before < max(level.x, level.y); before++) {
        corner += (full_size >> before) * ivec2(lessThan(ivec2(before), level));
    }
    // By hand, because a sampler would blend in the neighbouring copies.
    ivec2 size = full_size >> level;
    vec2 point = uv * vec2(size) - 0.5;
    vec4 bilinear = vec4(0);
    for (int index = 0; index < 4; index++) {
        ivec2 step = ivec2(index & 1, index >> 1);
        vec2 share = 1.0 - abs(fract(point) - vec2(step));
        ivec2 place = ivec2(floor(point)) + step;
        vec4 texel = texelFetch(ripmap, corner + address_index(place, size), 0);
        bilinear += share.x * share.y * texel_or_border(texel, place, size);
    }
    return weigh(bilinear, weight, uv, vec2(level), vec2(0));
}

vec4 filter_ripmap(sampler2D map, Footprint footprint) {
    ivec2 size = textureSize(ripmap, 0) / 2;
    ivec2 last = findMSB(size);
    vec2 reach_texels = max(abs(footprint.uv_per_x), abs(footprint.uv_per_y)) * vec2(size);
    vec2 level = clamp(log2(max(reach_texels, 1e-9)) + settings.lod_bias, vec2(0), vec2(last));

    vec4 sum = vec4(0);
    for (int index = 0; index < 4; index++) {
        ivec2 step = ivec2(index & 1, index >> 1);
        vec2 share = 1.0 - abs(fract(level) - vec2(step));
        sum += ripmap_tap(size, footprint.uv, min(ivec2(level) + step, last), share.x * share.y);
    }
    return sum;
}
