// Elliptical weighted average: take the pixel to be a round Gaussian. In the texture it becomes an
// elliptical one, and every texel under it counts:
//
//     weight(d) = exp(-d' V^-1 d / 2),     V = J J' / 12 + I / 6
//
// J holds the footprint's sides. A box one pixel wide has a variance of 1/12, and bilinear
// reconstruction adds 1/6 of a texel. The level is the finest at which the ellipse fits the budget.
//
// Source: Heckbert, 1989, "Fundamentals of Texture Mapping and Image Warping".

const float EWA_REACH = 2.6;  // standard deviations

mat2 ewa_variance(sampler2D map, Footprint footprint, int level) {
    vec2 size = vec2(level_size(map, level));
    mat2 sides = mat2(footprint.uv_per_x * size, footprint.uv_per_y * size);
    // Past the last level there is nothing more to average.
    sides /= max(1.0, length(side_lengths(sides)) / float(settings.taps));
    return sides * transpose(sides) / 12.0 + mat2(1.0 / 6.0);
}

// About how many texels the ellipse holds: its area, and some more for its length.
float ewa_texels(mat2 variance) {
    float area = 3.1416 * EWA_REACH * EWA_REACH * sqrt(determinant(variance));
    return area + 1.2 * EWA_REACH * sqrt(variance[0][0] + variance[1][1]);
}

vec4 filter_ewa(sampler2D map, Footprint footprint) {
    float finest = 0.0;
    for (; finest < last_level(map); finest++) {
        if (ewa_texels(ewa_variance(map, footprint, int(finest))) <= float(settings.taps)) break;
    }
    int level = int(clamp(quad_max(finest) + round(settings.lod_bias), 0.0, last_level(map)));
    mat2 variance = ewa_variance(map, footprint, level);
    // Clamped so that it fits an int.
    vec2 centre = clamp(footprint.uv * vec2(level_size(map, level)) - 0.5, -1e9, 1e9);

    // Row by row, so that a diagonal ellipse costs no more than an upright one.
    float slant = variance[0][1] / variance[1][1];
    float row_variance = variance[0][0] - slant * variance[0][1];
    float half_height = EWA_REACH * sqrt(variance[1][1]);
    vec4 sum = vec4(0);
    float total = 0.0;
    int spent = 0;
    int top = int(ceil(centre.y - half_height)), bottom = int(floor(centre.y + half_height));
    for (int row = top; row <= bottom && spent < settings.taps; row++) {
        float down = float(row) - centre.y;
        float down_squared = down * down / variance[1][1];
        float middle = centre.x + slant * down;
        float half_width = sqrt(max(EWA_REACH * EWA_REACH - down_squared, 0.0) * row_variance);
        int left = int(ceil(middle - half_width)), right = int(floor(middle + half_width));
        for (int column = left; column <= right && spent < settings.taps; column++) {
            float across = float(column) - middle;
            float weight = exp(-(down_squared + across * across / row_variance) / 2.0);
            sum += texel_tap(map, ivec2(column, row), level, weight);
            total += weight;
            spent++;
        }
    }
    return total > 0.0 ? normalized(sum, total) : tap(map, footprint.uv, float(level), 1.0);
}
