// Light adds and averages linearly, but files and screens hold sRGB codes, which spend more of
// their 8 bits on the darks. Samplers decode on the way in; resolve.glsl encodes, once.

const float PI = 3.14159265;

vec3 srgb_encode(vec3 linear) {
    vec3 curved = 1.055 * pow(linear, vec3(1.0 / 2.4)) - 0.055;
    return mix(12.92 * linear, curved, greaterThan(linear, vec3(0.0031308)));
}

vec3 srgb_decode(vec3 encoded) {
    vec3 curved = pow((encoded + 0.055) / 1.055, vec3(2.4));
    return mix(encoded / 12.92, curved, greaterThan(encoded, vec3(0.04045)));
}
