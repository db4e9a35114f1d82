#version 450
// Makes another form of a cube map. Each texel finds its direction, and reads or averages there.

#include "common/color.glsl"
#include "common/cube_faces.glsl"

// In the order of `Remap` in src/render/remap.rs.
layout(constant_id = 0) const int FORM = 0;
const int LAT_LONG = 0, MIRROR_BALL = 1, IRRADIANCE = 2, GLOSSY = 3, DISTANCE = 4;

layout(set = 0, binding = 0, std140) uniform Remap {
    vec2 size_texels;
    int face;
    float amount;  // the roughness, or the shadow map's near distance
} remap;

layout(set = 0, binding = 1) uniform samplerCube source;

layout(location = 0) out vec4 color;

// The level at which the cube is this many texels a side.
float level_of(float side) {
    return max(log2(float(textureSize(source, 0).x) / side), 0.0);
}

// The cosine-weighted mean of a small copy of the whole cube. Texels near a face's corner are seen
// smaller, by the cube of their distance.
vec3 irradiance(vec3 normal) {
    const int SIDE = 16;
    vec4 sum = vec4(0);
    for (int face = 0; face < 6; face++) {
        for (int texel = 0; texel < SIDE * SIDE; texel++) {
            vec3 direction = CUBE_FACES[face] * vec3((vec2(texel % SIDE, texel / SIDE) + 0.5) * 2.0 / float(SIDE) - 1.0, 1);
            float weight = max(dot(normal, direction), 0.0) / pow(dot(direction, direction), 2.0);
            sum += weight * vec4(textureLod(source, direction, level_of(float(SIDE))).rgb, 1);
        }
    }
    return sum.rgb / sum.a;
}

// The mean under the GGX lobe of a surface that is seen head-on. Samples are drawn as the lobe is
// shaped, each from a level whose texels fill the gap to the next.
vec3 glossy(vec3 normal) {
    int count = remap.amount < 0.3 ? 64 : 256;  // a wide lobe needs more
    float a2 = pow(remap.amount, 4.0);
    vec3 x = normalize(cross(abs(normal.y) < 0.9 ? vec3(0, 1, 0) : vec3(1, 0, 0), normal)), y = cross(normal, x);
    vec4 sum = vec4(0);
    for (int index = 0; index < count; index++) {
        float share = (float(index) + 0.5) / float(count), angle = 2.39996 * float(index);
        float cos_squared = (1.0 - share) / (1.0 + (a2 - 1.0) * share);
        vec3 halfway = sqrt(cos_squared) * normal + sqrt(1.0 - cos_squared) * (cos(angle) * x + sin(angle) * y);
        vec3 direction = reflect(-normal, halfway);
        float density = a2 / (4.0 * PI * pow(cos_squared * (a2 - 1.0) + 1.0, 2.0));
        float side = sqrt(4.0 * PI / 6.0 * float(count) * density);
        sum += max(dot(normal, direction), 0.0) * vec4(textureLod(source, direction, level_of(side) + 0.5 * (1.0 - remap.amount)).rgb, 1);
    }
    return sum.rgb / sum.a;
}

void main() {
    vec2 place = 2.0 * gl_FragCoord.xy / remap.size_texels - 1.0;
    vec3 on_cube = CUBE_FACES[remap.face] * vec3(place, 1);
    color = vec4(0, 0, 0, 1);
    if (FORM == LAT_LONG) {
        vec2 angle = place * vec2(PI, PI / 2.0);
        color.rgb = textureLod(source, vec3(sin(angle.x) * cos(angle.y), -sin(angle.y), cos(angle.x) * cos(angle.y)), level_of(remap.size_texels.x / 4.0)).rgb;
    } else if (FORM == MIRROR_BALL) {
        place /= max(length(place), 1.0);
        vec3 normal = vec3(place.x, -place.y, sqrt(max(1.0 - dot(place, place), 0.0)));
        color.rgb = texture(source, reflect(vec3(0, 0, -1), normal) * vec3(1, 1, -1)).rgb;
    } else if (FORM == IRRADIANCE) {
        color.rgb = irradiance(normalize(on_cube));
    } else if (FORM == GLOSSY) {
        color.rgb = glossy(normalize(on_cube));
    } else if (FORM == DISTANCE) {
        float depth = textureLod(source, on_cube, 0.0).r;
        color.rgb = vec3(depth > 0.0 ? remap.amount / depth : 0.0);
    }
}
