// The constant PART has a bit for each map that the part has, and more for these.

#define HAS_MAP(map) ((PART & 1 << map) != 0)
const bool MAPS_DIFFER = HAS_MAP(8), IS_CROPPED = HAS_MAP(9), REPEATS = HAS_MAP(10), IS_GROUND = HAS_MAP(11);
// Whether the filtered texel is the pixel, with no light, tint or exposure; and whether uv stays as it is.
const bool IS_AS_STORED = HAS_MAP(12), KEEPS_UV = HAS_MAP(13);
