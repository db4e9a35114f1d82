// The value transform: from filtered texels to the terms of the shading equation. Any term can
// have a map, which multiplies the part's own number for it.

struct Material {
    vec3 color;
    float alpha;
    vec3 specular;
    float roughness;
    vec3 emission;
    float metalness;
    vec3 modulation;
};

Material read_material(Footprint footprint, vec4 vertex_color) {
    vec4 color = part.color * vertex_color;
    if (HAS_MAP(MAP_COLOR)) color *= filter_color(footprint);
    Material material = Material(color.rgb, color.a, vec3(1), part.roughness, part.emission, part.metalness, vec3(1));
    if (HAS_MAP(MAP_ROUGHNESS)) material.roughness *= filter_data(roughness_map, on_map(MAP_ROUGHNESS, footprint)).r;
    if (HAS_MAP(MAP_SPECULAR)) material.specular = filter_data(specular_map, on_map(MAP_SPECULAR, footprint)).rgb;
    if (HAS_MAP(MAP_METALNESS)) material.metalness *= filter_data(metalness_map, on_map(MAP_METALNESS, footprint)).r;
    if (HAS_MAP(MAP_EMISSION)) material.emission *= filter_data(emission_map, on_map(MAP_EMISSION, footprint)).rgb;
    if (HAS_MAP(MAP_MODULATION)) material.modulation = filter_data(modulation_map, on_map(MAP_MODULATION, footprint)).rgb;
    return material;
}
