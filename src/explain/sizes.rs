//! How large things are drawn.

/// How large things are in a picture of this size, where 1920x1080 is 1.
pub fn scale_of(size: [u32; 2]) -> f32 {
    (size[0] as f32 / 1920.0 * size[1] as f32 / 1080.0).sqrt().min(size[1] as f32 / 540.0)
}

/// The smallest text that the back of a hall can read, in pixels, on a slide of this size.
pub fn least_text(size: [u32; 2]) -> f32 {
    size[1] as f32 / 45.0
}
