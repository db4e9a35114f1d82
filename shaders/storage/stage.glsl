// The storage stage: where one of many textures is found. Each vertex says which one it wants.

#include <each/storage>

vec4 stored_color(Footprint footprint) {
    int index = int(round(second_mesh_uv.x));
#define RUN(value, function) if (STORAGE == value) return function(index, footprint);
    EACH_STORAGE(RUN)
#undef RUN
    return vec4(0);
}
