// The constant PART has a bit for each map that the part has, and four more for these.

#define HAS_MAP(map) ((PART & 1 << map) != 0)
const bool MAPS_DIFFER = HAS_MAP(8), IS_CROPPED = HAS_MAP(9), REPEATS = HAS_MAP(10), IS_GROUND = HAS_MAP(11);
