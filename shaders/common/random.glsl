// Random numbers without a state: scramble an integer until its bits look unrelated.

uint scramble(uint bits) {
    bits = (bits ^ bits >> 16) * 0x7feb352du;
    bits = (bits ^ bits >> 15) * 0x846ca68bu;
    return bits ^ bits >> 16;
}

uint scramble(ivec3 cell) {
    return scramble(uint(cell.x) + scramble(uint(cell.y) + scramble(uint(cell.z) + 0x9e3779b9u)));
}

// Two numbers from 0 to 1. Each call gives new ones.
vec2 next_random(inout uint seed) {
    seed += 0x9e3779b9u;
    uint bits = scramble(seed);
    return (vec2(bits / 65536u, bits % 65536u) + 0.5) / 65536.0;
}
