#version 450
// One step of Gray and Scott's reaction-diffusion. Two chemicals spread over a grid that wraps
// round; B turns A into more B, while A is fed in and B is taken away:
//
//     A' = A + laplacian(A)     - A B^2 + feed (1 - A)
//     B' = B + laplacian(B) / 2 + A B^2 - (feed + kill) B
//
// The two rates decide whether B settles into spots or into stripes.
//
// Source: Pearson, 1993, "Complex Patterns in a Simple System".

layout(local_size_x = 8, local_size_y = 4) in;

layout(constant_id = 0) const int SIDE = 8;
layout(constant_id = 1) const float FEED = 0.0;
layout(constant_id = 2) const float KILL = 0.0;
layout(constant_id = 3) const int ROWS = 1;

layout(set = 0, binding = 0, std430) readonly buffer Before { vec2 before[]; };
layout(set = 0, binding = 1, std430) writeonly buffer After { vec2 after[]; };

struct Three { vec2 left, middle, right; };

// SIDE is a power of two.
Three three_at(int x, int y) {
    int row = (y & SIDE - 1) * SIDE;
    int left = x - 1 & SIDE - 1, right = x + 1 & SIDE - 1;
    return Three(before[row + left], before[row + x], before[row + right]);
}

vec2 stepped(Three above, Three level, Three below) {
    vec2 here = level.middle;
    vec2 sides = level.right + level.left + below.middle + above.middle;
    vec2 corners = below.right + below.left + above.right + above.left;
    vec2 laplacian = 0.2 * sides + 0.05 * corners - here;
    float reaction = here.x * here.y * here.y;
    return here + vec2(laplacian.x - reaction + FEED * (1.0 - here.x),
                       laplacian.y / 2.0 + reaction - (FEED + KILL) * here.y);
}

// Each invocation goes down a column of cells, so it already has six of each one's nine values.
void main() {
    int x = int(gl_GlobalInvocationID.x), top = int(gl_GlobalInvocationID.y) * ROWS;
    Three above = three_at(x, top - 1), level = three_at(x, top);
    for (int down = 0; down < ROWS; down++) {
        Three below = three_at(x, top + down + 1);
        after[(top + down) * SIDE + x] = stepped(above, level, below);
        above = level;
        level = below;
    }
}
