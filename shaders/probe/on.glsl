// Writes down what the pipeline does for one pixel. src/render/probe.rs reads it back.

const bool PROBING = true;

const int PROFILE_POINTS = 127;
const int MOST_STEPS = 272;
const int FAN_POINTS = 96;

struct RecordedTap {
    vec4 value;
    vec2 uv;
    vec2 level;
    vec2 box_size;
    vec2 weight;  // in x
};

layout(set = 0, binding = AT_END, std430) buffer Record {
    uint claims;
    uint tap_count;
    float total_weight;
    float level;
    vec4 position;     // with the number of the draw in w
    vec4 normal;
    vec4 mesh_normal;
    vec2 projected_uv;
    vec2 uv;
    vec2 uv_per_x;
    vec2 uv_per_y;
    vec2 perspective;
    vec2 texture_size;
    vec4 filtered;
    vec4 decoded;
    vec4 material;     // its colour and its roughness
    vec4 hit;          // the ray's shift, the depth of its hit, and the number of steps
    float profile[PROFILE_POINTS + 1];
    float steps[MOST_STEPS];
    vec4 shadow_along;  // the fans' direction on the surface, and the bias as a length
    vec4 shadow_fans[2 * FAN_POINTS + 1];
    RecordedTap taps[];
} record;

bool recording = false;

void record_tap(vec4 value, float weight, vec2 uv, vec2 level, vec2 box_size) {
    if (recording && weight != 0.0 && record.tap_count < record.taps.length()) {
        record.taps[record.tap_count++] = RecordedTap(value, uv, level, box_size, vec2(weight));
    }
}

void record_total_weight(float total) {
    if (recording) record.total_weight = total;
}

void record_lookup(Footprint footprint, vec4 value, float level) {
    if (!recording) return;
    record.uv = footprint.uv;
    record.uv_per_x = footprint.uv_per_x;
    record.uv_per_y = footprint.uv_per_y;
    record.perspective = footprint.perspective;
    record.texture_size = vec2(textureSize(color_map, 0));
    record.filtered = value;
    record.level = level;
}

// The march happens before it is known whether this is the pixel's surface, so it is kept until
// then.
float profile[PROFILE_POINTS + 1];
float steps[MOST_STEPS];
vec4 hit = vec4(0, 0, -1, 0);

vec4 recorded_material = vec4(0);

void record_material(vec3 color, float roughness) {
    recorded_material = vec4(color, roughness);
}

void record_step(float depth) {
    steps[min(int(hit.w++), MOST_STEPS - 1)] = depth;
}

void record_profile(int point, float height) {
    profile[point] = height;
}

void record_hit(float depth, vec2 shift) {
    hit.xyz = vec3(shift, depth);
}

void record_march() {
    record.hit = hit;
    for (int point = 0; hit.z >= 0.0 && point <= PROFILE_POINTS; point++) {
        record.profile[point] = profile[point];
    }
    for (int step = 0; step < min(int(hit.w), MOST_STEPS); step++) record.steps[step] = steps[step];
}
