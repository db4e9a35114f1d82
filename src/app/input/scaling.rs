//! From the window's points to the swapchain's pixels.

use glam::UVec2;

/// The pointer moves in the window's pixels, and the picture is drawn in the swapchain's. They differ
/// on macOS, for one, when a window has gone from a Retina screen to a projector.
pub fn swapchain_pixels_per_point(window_size: [u32; 2], scale_factor: f32, extent: [u32; 2]) -> f32 {
    let [window, extent] = [window_size, extent].map(|size| UVec2::from(size).max(UVec2::ONE).as_vec2());
    let ratio = extent.x / window.x;
    // Any other shape is that of a resize of which only one of the two has heard yet.
    let is_scaled = (ratio * window).abs_diff_eq(extent, 1.0 + ratio) && !window.abs_diff_eq(extent, 2.0);
    // No two screens differ by more, and a sliver of a window has no shape to go by.
    let is_likely = (0.25..=4.0).contains(&ratio) && window.min(extent).min_element() >= 32.0;
    if is_scaled && is_likely { scale_factor * ratio } else { scale_factor }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_pointer_lands_on_the_same_share_of_the_swapchain_as_of_the_window() {
        for (window, scale, extent) in [
            ([2560, 1440], 2.0, [1280, 720]),
            ([1281, 721], 1.0, [2562, 1442]),
            ([2561, 1441], 2.0, [1280, 720]),
        ] {
            let middle_points = UVec2::from(window).as_vec2() / 2.0 / scale;
            let pixel = middle_points * swapchain_pixels_per_point(window, scale, extent);
            assert!(pixel.abs_diff_eq(UVec2::from(extent).as_vec2() / 2.0, 0.5), "{pixel}");
        }
        assert_eq!(swapchain_pixels_per_point([1280, 720], 1.5, [1280, 720]), 1.5);
        assert_eq!(swapchain_pixels_per_point([1280, 720], 1.0, [1400, 720]), 1.0, "a resize");
        assert_eq!(swapchain_pixels_per_point([1, 1], 1.0, [700, 260]), 1.0, "a resize to nothing");
        assert_eq!(swapchain_pixels_per_point([700, 260], 1.0, [2, 1]), 1.0, "and back");
    }
}
