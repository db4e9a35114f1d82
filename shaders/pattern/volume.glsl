// A 3D texture: a block of voxels, read at the surface's own point. A plane shows one slice of it,
// and any other shape is carved out of it.
//
// A grey volume holds a density. A 1D texture, the transfer function, turns that into a colour and
// an opacity.
//
// Source: Cabral, Cam and Foran, 1994, "Accelerated Volume Rendering and Tomographic Reconstruction
// Using Texture Mapping Hardware".

vec4 voxel(vec3 point) {
    vec4 stored = textureLod(sampler3D(volume, clamped), point, 0.0);
    pattern_height = stored.r;
    return part.volume_is_grey ? textureLod(sampler1D(ramp, clamped), stored.r, 0.0) : stored;
}

vec4 pattern_volume(Place place) {
    return vec4(voxel(place.point).rgb, 1);
}
