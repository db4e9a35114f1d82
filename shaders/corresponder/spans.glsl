// Address modes for a whole stretch of texels, as a summed-area table needs them. Whatever its
// length, a stretch is at most three spans inside the texture, each counted some number of times.

struct Span {
    float low;
    float high;
    float times;
};

struct Spans {
    Span span[3];
};

// The part from low to high of one tile, which runs backwards if it is an odd tile of a mirror.
Span tile_span(int mode, float tile, float low, float high, float size) {
    bool runs_backwards = mode == ADDRESS_MIRROR && mod(tile, 2.0) == 1.0;
    return runs_backwards ? Span(size - high, size - low, 1.0) : Span(low, high, 1.0);
}

// `centre` is in uv; `width` and `size` are in texels.
Spans address_spans(int mode, float centre, float width, float size) {
    if (mode == ADDRESS_REPEAT || mode == ADDRESS_MIRROR) {
        // The end of the first tile, the whole tiles between, and the start of the last.
        float start = centre - width / size / 2.0;
        float low = fract(start) * size, high = low + width, edges = floor(high / size);
        return Spans(Span[](tile_span(mode, floor(start), low, min(high, size), size),
                            Span(0.0, size, max(edges - 1.0, 0.0)),
                            tile_span(mode, floor(start) + edges, 0.0,
                                      edges > 0.0 ? high - edges * size : 0.0, size)));
    }
    // What lies before the texture, the texture itself, and what lies after it.
    float low = centre * size - width / 2.0, high = low + width;
    float after = clamp(high - size, 0.0, width);
    Span within = Span(clamp(low, 0.0, size), clamp(high, 0.0, size), 1.0);
    if (mode == ADDRESS_MIRROR_ONCE) {
        Span mirrored = Span(clamp(-high, 0.0, size), clamp(-low, 0.0, size), 1.0);
        Span last_texel = Span(size - 1.0, size, after + clamp(-size - low, 0.0, width));
        return Spans(Span[](mirrored, within, last_texel));
    }
    float stretches = float(mode == ADDRESS_CLAMP);
    Span first_texel = Span(0.0, 1.0, clamp(-low, 0.0, width) * stretches);
    return Spans(Span[](first_texel, within, Span(size - 1.0, size, after * stretches)));
}
