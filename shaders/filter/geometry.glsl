// The shape of a pixel's footprint.

// The uv that a point of the pixel sees. The offset runs from -1/2 to 1/2 each way.
// In perspective the far half of the pixel covers more texture than the near half.
vec2 footprint_point(Footprint footprint, vec2 offset) {
    float nearness = max(1.0 + dot(footprint.perspective, offset), 0.02);
    vec2 if_affine = footprint.uv_per_x * offset.x + footprint.uv_per_y * offset.y;
    return footprint.uv + if_affine / nearness;
}

// The footprint's two sides as columns, in texels of level 0.
mat2 sides_texels(sampler2D map, Footprint footprint) {
    vec2 size = vec2(textureSize(map, 0));
    return mat2(footprint.uv_per_x * size, footprint.uv_per_y * size);
}

vec2 side_lengths(mat2 sides) {
    return max(vec2(length(sides[0]), length(sides[1])), 1e-9);
}

// The mip level whose texels are as long as the footprint's longer side, in a map of this size.
float footprint_level(ivec2 size_texels, Footprint footprint) {
    vec2 size = vec2(size_texels);
    vec2 lengths = side_lengths(mat2(footprint.uv_per_x * size, footprint.uv_per_y * size));
    return log2(max(lengths.x, lengths.y));
}

float footprint_level(sampler2D map, Footprint footprint) {
    return footprint_level(textureSize(map, 0), footprint);
}

// The level at which one trilinear tap blurs as much as a box of this many texels does.
// Their variances are  4^level / 4 - 1/12  and  width^2 / 12 + 1/6.
float level_for_width(float width_texels) {
    return log2(1.0 + width_texels * width_texels / 3.0) / 2.0;
}

// The width and height in uv of the upright box round the footprint.
vec2 bounding_box(Footprint footprint) {
    return abs(footprint.uv_per_x) + abs(footprint.uv_per_y);
}

// A circle in the pixel becomes an ellipse in the texture.
struct Ellipse {
    vec2 direction;  // of the major axis
    float major;     // the axes' lengths, for a circle one pixel wide
    float minor;
};

// Its axes are the eigenvectors of  sides * transpose(sides).
Ellipse footprint_ellipse(mat2 sides) {
    mat2 spread = sides * transpose(sides);
    vec2 skew = vec2((spread[0][0] - spread[1][1]) / 2.0, spread[0][1]);
    float major = max(sqrt((spread[0][0] + spread[1][1]) / 2.0 + length(skew)), 1e-9);
    vec2 axis = skew.x >= 0.0 ? vec2(length(skew) + skew.x, skew.y)
                              : vec2(skew.y, length(skew) - skew.x);
    float minor = max(abs(determinant(sides)) / major, 1e-9);
    return Ellipse(length(axis) > 0.0 ? normalize(axis) : vec2(1, 0), major, minor);
}
