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

layout(local_size_x = 8, local_size_y = 8) in;

layout(constant_id = 0) const int SIDE = 8;
layout(constant_id = 1) const float FEED = 0.0;
layout(constant_id = 2) const float KILL = 0.0;

layout(set = 0, binding = 0, std430) readonly buffer Before { vec2 before[]; };
layout(set = 0, binding = 1, std430) writeonly buffer After { vec2 after[]; };

// SIDE is a power of two.
vec2 at(int right, int down) {
    ivec2 cell = ivec2(gl_GlobalInvocationID.xy) + ivec2(right, down) & SIDE - 1;
    return before[cell.y * SIDE + cell.x];
}

void main() {
    vec2 here = at(0, 0);
    vec2 sides = at(1, 0) + at(-1, 0) + at(0, 1) + at(0, -1);
    vec2 corners = at(1, 1) + at(-1, 1) + at(1, -1) + at(-1, -1);
    vec2 laplacian = 0.2 * sides + 0.05 * corners - here;
    float reaction = here.x * here.y * here.y;
    after[gl_GlobalInvocationID.y * SIDE + gl_GlobalInvocationID.x] =
        here + vec2(laplacian.x - reaction + FEED * (1.0 - here.x),
                    laplacian.y / 2.0 + reaction - (FEED + KILL) * here.y);
}
