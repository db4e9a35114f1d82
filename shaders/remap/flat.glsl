// The two forms of an environment that are one flat picture. Each turns round the lookup of the
// same name in reflection/: that goes from a direction to a place, and this goes back.

// Across is the longitude and down is the latitude. Four faces' worth of texels go round.
vec3 lat_long(vec2 place) {
    float longitude = place.x * PI, below_horizon = place.y * (PI / 2.0);
    vec3 direction = vec3(sin(longitude) * cos(below_horizon),
                          -sin(below_horizon),
                          cos(longitude) * cos(below_horizon));
    return textureLod(source, direction, level_with_side(remap.size_texels.x / 4.0)).rgb;
}

// What a camera far along +z sees in a mirror ball. The corners repeat the ball's rim.
vec3 mirror_ball(vec2 place) {
    place /= max(length(place), 1.0);
    vec3 normal = vec3(place.x, -place.y, sqrt(max(1.0 - dot(place, place), 0.0)));
    vec3 direction_world = reflect(vec3(0, 0, -1), normal);
    return texture(source, direction_world * vec3(1, 1, -1)).rgb;
}
