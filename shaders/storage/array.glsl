// A texture array: one image with a layer for each texture. Layers are never blended, and each has
// its own mip levels and repeats by itself. All must have one size and one format.
//
// Source: Blythe, 2006, "The Direct3D 10 System".

vec4 storage_array(int index, Footprint footprint) {
    return textureGrad(sampler2DArray(color_layers, like_colors),
                       vec3(sampler_uv(footprint.uv), index),
                       footprint.uv_per_x * part.gradient_scale,
                       footprint.uv_per_y * part.gradient_scale);
}
