// Reinhard's curve: nothing ever clips, and everything is a little darker and flatter.
//
// Source: Reinhard, Stark, Shirley and Ferwerda, 2002, "Photographic Tone Reproduction for Digital
// Images".

vec3 tone_map_reinhard(vec3 radiance) {
    return radiance / (1.0 + radiance);
}
