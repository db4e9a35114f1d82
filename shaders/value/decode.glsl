// What some compressed formats leave for the shader to do.
//
// Source: van Waveren and Castaño, 2007, "Real-Time YCoCg-DXT Compression".

vec4 decoded_color(vec4 stored) {
    if (COMPRESSION == COMPRESSION_BC4) return vec4(srgb_decode(stored.rrr), 1);
    if (COMPRESSION == COMPRESSION_BC5) return vec4(srgb_decode(vec3(stored.rg, 0)), 1);
    if (COMPRESSION == COMPRESSION_YCOCG_BC3) {
        // Brightness is in alpha, which BC3 stores best. Orange and green are in red and green,
        // stretched by the factor that blue holds.
        vec2 chroma = (stored.rg - 128.0 / 255.0) / (1.0 + stored.b * 255.0 / 8.0);
        vec3 codes = stored.a + vec3(chroma.x - chroma.y, chroma.y, -chroma.x - chroma.y);
        return vec4(srgb_decode(clamp(codes, 0.0, 1.0)), 1);
    }
    return stored;
}
