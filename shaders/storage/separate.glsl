// Separate textures: only one is bound at a time, so each needs a draw of its own.

vec4 storage_separate(int index, Footprint footprint) {
    return filter_color(footprint);
}
