// Light from all round, as the integral that a light map or a blurred cube stands for:
//
//     integral of  (matt * cosine lobe + glossy * highlight's lobe) * the radiance along each ray
//
// One ray estimates it. It is drawn from either lobe, or towards the sky's brightest parts, and is
// weighted by the integrand over the chance of drawing it in any of the three ways.
//
// Source: Veach and Guibas, 1995, "Optimally Combining Sampling Techniques for Monte Carlo
// Rendering"; Dupuy and Benyoub, 2023, "Sampling Visible GGX Normals with Spherical Caps".

#include "common/cube_faces.glsl"

// These four take and give directions in the surface's frame. `a` is the roughness squared.
vec3 cosine_ray(vec2 pair) {
    return vec3(on_disc(pair), sqrt(1.0 - pair.x));
}

vec3 glossy_ray(vec3 to_eye, float a, vec2 pair) {
    vec3 stretched = normalize(vec3(a * to_eye.xy, to_eye.z));
    float z = (1.0 - pair.x) * (1.0 + stretched.z) - stretched.z;
    vec3 on_cap = vec3(on_disc(vec2(max(1.0 - z * z, 0.0), pair.y)), z) + stretched;
    vec3 ray = reflect(-to_eye, normalize(vec3(a * on_cap.xy, on_cap.z)));
    // What would go into the surface comes out again, as it does after a second bounce.
    return vec3(ray.xy, abs(ray.z));
}

float mirror_density(vec3 to_eye, float a, vec3 ray) {
    vec3 halfway = normalize(to_eye + ray);
    float spread = dot(halfway.xy, halfway.xy) + a * a * halfway.z * halfway.z;
    float seen = 2.0 * (to_eye.z + sqrt(a * a + (1.0 - a * a) * to_eye.z * to_eye.z));
    return halfway.z > 0.0 ? a * a / (PI * spread * spread * seen) : 0.0;
}

float glossy_density(vec3 to_eye, float a, vec3 ray) {
    return mirror_density(to_eye, a, ray) + mirror_density(to_eye, a, vec3(ray.xy, -ray.z));
}

// For each texel of a small cube map: the chance of it or an earlier one, and its own.
vec2 sky_chances(int texel) {
    return uintBitsToFloat(cell_of(sky_cells, texel).xy);
}

vec3 sky_ray(vec2 pair) {
    int side = trace.sky_side, low = 0, high = 6 * side * side - 1;
    while (low < high) {
        int middle = (low + high) >> 1;
        if (sky_chances(middle).x > pair.x) high = middle; else low = middle + 1;
    }
    vec2 chances = sky_chances(low);
    vec2 inside = vec2(clamp((chances.x - pair.x) / chances.y, 0.01, 0.99), pair.y);
    vec2 on_face = (vec2(low % side, low / side % side) + inside) * 2.0 / float(side) - 1.0;
    return normalize(CUBE_FACES[low / (side * side)] * vec3(on_face, 1)) * vec3(1, 1, -1);
}

float sky_density(vec3 ray) {
    vec3 in_cube = ray * vec3(1, 1, -1), size = abs(ray);
    int axis = size.x >= max(size.y, size.z) ? 0 : size.y >= size.z ? 1 : 2;
    int face = 2 * axis + int(in_cube[axis] < 0.0), side = trace.sky_side;
    vec3 on_face = in_cube * CUBE_FACES[face];
    ivec2 texel = clamp(ivec2((on_face.xy / on_face.z + 1.0) * float(side) / 2.0), 0, side - 1);
    float chance = sky_chances((face * side + texel.y) * side + texel.x).y;
    return chance * float(side * side) / (4.0 * pow(on_face.z, 3.0));
}

// Returns the ray's weight.
vec3 gather(Surface surface, float roughness, vec3 matt, vec3 glossy, out vec3 ray) {
    mat3 frame = frame_round(surface.normal);
    vec3 to_eye = surface.to_eye * frame;
    to_eye = normalize(vec3(to_eye.xy, max(to_eye.z, 1e-3)));
    float a = pow(clamp(roughness, 0.06, 1.0), 2.0);
    float sky = LIGHT == LIGHT_ENVIRONMENT ? trace.sky_share : 0.0;
    float shine = dot(glossy, vec3(1)) / max(dot(matt + glossy, vec3(1)), 1e-9);
    vec3 shares = vec3((1.0 - sky) * (1.0 - shine), (1.0 - sky) * shine, sky);

    // One number picks the way, and what is left of it is used again.
    vec2 pair = sample_pair(FOR_BOUNCE);
    float after_matt = pair.x - shares.x, after_glossy = after_matt - shares.y;
    if (after_matt < 0.0) ray = frame * cosine_ray(vec2(pair.x / shares.x, pair.y));
    else ray = frame * glossy_ray(to_eye, a, vec2(min(after_matt / shares.y, 1.0), pair.y));
    if (LIGHT == LIGHT_ENVIRONMENT && after_glossy >= 0.0 && sky > 0.0) {
        ray = sky_ray(vec2(after_glossy / sky, pair.y));
    }

    vec3 local = ray * frame;
    vec3 densities = vec3(local.z / PI, glossy_density(to_eye, a, local), 0);
    if (LIGHT == LIGHT_ENVIRONMENT) densities.z = sky_density(ray);
    if (local.z <= 0.0) return vec3(0);
    return (matt * densities.x + glossy * densities.y) / max(dot(shares, densities), 1e-20);
}
