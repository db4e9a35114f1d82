// Latitude-longitude mapping: the direction's two angles are its place in one panorama.
//
//     u = 1/2 + atan(x, -z) / 2 pi,     v = acos(y) / pi
//
// u jumps from 1 to 0 straight behind. A sampler takes that jump for a huge footprint and draws a
// line of the smallest mip level, so the level is worked out from the direction instead.
//
// Source: Blinn and Newell, 1976, "Texture and Reflection in Computer Generated Images".

vec3 reflection_latlong(Surface surface) {
    vec3 direction = reflect(-surface.to_eye, surface.normal);
    vec2 uv = vec2(0.5 + atan(direction.x, -direction.z) / (2.0 * PI),
                   acos(clamp(direction.y, -1.0, 1.0)) / PI);
    if (SEAM == SEAM_DERIVATIVES) return texture(sampler2D(latlong_map, round_in_u), uv).rgb;
    float radians_per_pixel = max(length(dFdx(direction)), length(dFdy(direction)));
    float rows = float(textureSize(sampler2D(latlong_map, round_in_u), 0).y);
    float level = log2(max(radians_per_pixel / PI * rows, 1e-6));
    return textureLod(sampler2D(latlong_map, round_in_u), uv, level).rgb;
}
