// A point light: the same in all directions, and weaker with the square of the distance.
//
//     irradiance = colour * intensity * (distance to its target / distance)^2
//
// Source: Lambert, 1760, "Photometria".

Light light_point(Surface surface) {
    vec3 to_light = pane.light_position - surface.position;
    float distance_squared = max(dot(to_light, to_light), 1e-8);
    float falloff = pane.light_distance * pane.light_distance / distance_squared;
    vec3 irradiance = settings.light_color * settings.light_intensity * falloff;
    return Light(to_light * inversesqrt(distance_squared), irradiance, vec3(1));
}
