// The faces of a cube map, from the Vulkan specification, in the order +X, -X, +Y, -Y, +Z, -Z.
// The columns are the directions of the face's right, its down, and its middle.

const mat3 CUBE_FACES[6] = {
    mat3( 0, 0, -1,   0, -1,  0,    1,  0,  0),
    mat3( 0, 0,  1,   0, -1,  0,   -1,  0,  0),
    mat3( 1, 0,  0,   0,  0,  1,    0,  1,  0),
    mat3( 1, 0,  0,   0,  0, -1,    0, -1,  0),
    mat3( 1, 0,  0,   0, -1,  0,    0,  0,  1),
    mat3(-1, 0,  0,   0, -1,  0,    0,  0, -1),
};
