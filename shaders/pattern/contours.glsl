// Contours: the point's height is the coordinate of a 1D texture. A dark texel in it becomes a line
// of equal height, and the texture's mip levels keep those lines from aliasing.
//
// Source: Haeberli and Segal, 1993, "Texture Mapping as a Fundamental Drawing Primitive".

vec4 pattern_contours(Place place) {
    pattern_height = place.point.y;
    vec4 texel = textureGrad(sampler1D(ramp, clamped), place.point.y, place.per_x.y, place.per_y.y);
    return vec4(texel.rgb, 1);
}
