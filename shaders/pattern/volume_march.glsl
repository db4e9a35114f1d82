// Ray marching: step through the volume, and lay each voxel behind what has been gathered so far.
//
//     colour += clear * opacity * voxel,     clear *= 1 - opacity
//
// The transfer function decides what is seen through. Its opacities are for 1/32 of the volume.
// With too few steps, the steps show as rings.
//
// Source: Levoy, 1988, "Display of Surfaces from Volume Data".

vec4 pattern_volume_march(Place place) {
    float step = sqrt(3.0) / float(settings.volume_steps);
    vec3 color = vec3(0);
    float clear = 1.0;
    for (int index = 0; index < settings.volume_steps && clear > 0.004; index++) {
        vec3 point = place.point + place.ray * step * (float(index) + 0.5);
        if (any(greaterThan(abs(point - 0.5), vec3(0.5)))) break;
        vec4 here = voxel(point);
        float opacity = 1.0 - pow(1.0 - min(here.a * settings.volume_opacity, 0.999), 32.0 * step);
        // Brighter where the density falls away towards the light.
        float density = pattern_height;
        voxel(point + vec3(-0.006, 0.01, 0.006));
        float shade = clamp(0.8 + 2.5 * (density - pattern_height), 0.35, 1.25);
        color += clear * opacity * here.rgb * shade;
        clear *= 1.0 - opacity;
    }
    return vec4(color / max(1.0 - clear, 1e-4), 1.0 - clear);
}
