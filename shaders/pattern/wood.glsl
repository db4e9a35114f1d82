// Wood: rings round the trunk's axis, made uneven by noise that is stretched along it.
//
//     ring = fract(distance from the axis + noise(p))
//
// Source: Peachey, 1985, "Solid Texturing of Complex Surfaces".

vec4 pattern_wood(Place place) {
    const vec3 TRUNK = normalize(vec3(0.12, 0.2, 1));
    vec3 from_axis = place.point - vec3(0.38, 0.42, 0.5);
    vec3 across = from_axis - TRUNK * dot(from_axis, TRUNK);
    Place stretched = place;
    stretched.point = across + 0.12 * TRUNK * dot(from_axis, TRUNK);
    float unevenness = 0.55 * octaves(stretched, settings.frequency * 0.6, false);
    float ring = fract(length(across) * settings.frequency * 2.0 + unevenness);
    float late_wood = smoothstep(0.35, 0.9, ring) * (1.0 - smoothstep(0.92, 1.0, ring));
    late_wood = mix(0.35, late_wood, surviving(place, settings.frequency * 3.0));
    pattern_height = 1.0 - 0.1 * late_wood;
    return vec4(mix(vec3(0.72, 0.42, 0.17), vec3(0.27, 0.1, 0.03), late_wood), 1);
}
