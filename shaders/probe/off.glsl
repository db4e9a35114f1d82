// In an ordinary picture nothing is recorded. See on.glsl.

const bool PROBING = false;

void record_tap(vec4 value, float weight, vec2 uv, vec2 level, vec2 box_size) {}
void record_total_weight(float total) {}
void record_lookup(Footprint footprint, vec4 value, float level) {}
const int PROFILE_POINTS = 0;
void record_material(vec3 color, float roughness) {}
void record_step(float depth) {}
void record_profile(int point, float height) {}
void record_hit(float depth, vec2 shift) {}
