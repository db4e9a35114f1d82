//! Chooses the size of the window and of its controls for a screen, and converts points to pixels.
//!
//! A *point* is a unit of length for interfaces. It covers more pixels on a screen with a higher
//! pixel density.

use crate::app::state::preferences::WindowSize;
use crate::app::state::regions::MIN_WINDOW_FOR_CONTROLS;
use glam::{UVec2, Vec2, vec2};
use winit::dpi::{LogicalSize, PhysicalSize, Size};
use winit::event_loop::ActiveEventLoop;
use winit::monitor::MonitorHandle;

/// Returns the screen's size in points, at the desktop's scale factor.
pub fn screen_points(monitor: Option<MonitorHandle>) -> Vec2 {
    let size = monitor.map(|monitor| {
        UVec2::from(<[u32; 2]>::from(monitor.size())).as_vec2() / monitor.scale_factor() as f32
    });
    size.filter(|size| size.min_element() > 0.0)
        .unwrap_or(vec2(1920.0, 1080.0))
}

/// Returns the zoom factor for the controls. They shrink on a screen that has too few points for
/// them, and grow on a 4K screen that the desktop does not scale.
pub fn zoom(screen_points: Vec2) -> f32 {
    let [to_fit, to_fill] = [vec2(1024.0, 720.0), vec2(1920.0, 1080.0)]
        .map(|size| (screen_points / size).min_element());
    if to_fill >= 1.5 {
        (4.0 * to_fill).floor() / 4.0
    } else {
        to_fit.clamp(0.5, 1.0)
    }
}

/// Returns the window's size at launch: the figure's size if it has one, or else the size that the
/// window had last time, or else a size that suits the screen.
pub fn size_at_launch(
    events: &ActiveEventLoop,
    figure_size: Option<[u32; 2]>,
    remembered: Option<WindowSize>,
) -> Size {
    const MAX_SIDE: u32 = 8192;
    if let Some(size) = figure_size {
        return PhysicalSize::<u32>::from(size.map(|side| side.min(MAX_SIDE))).into();
    }
    let monitor = events
        .primary_monitor()
        .or_else(|| events.available_monitors().next());
    let points = window_points(screen_points(monitor), remembered);
    LogicalSize::<f32>::from(points.to_array()).into()
}

/// Returns the window's size in the desktop's points. A remembered size is used only if the window
/// then fits on the screen and has room for its controls.
fn window_points(screen_points: Vec2, remembered: Option<WindowSize>) -> Vec2 {
    /// A larger window would only make each picture slower to draw.
    const LARGEST_USUAL_SIZE: Vec2 = vec2(1760.0, 960.0);

    let zoom = zoom(screen_points);
    let usual = (screen_points * vec2(0.98, 0.88))
        .min(zoom * LARGEST_USUAL_SIZE)
        .floor();
    let is_usable = |size: &Vec2| {
        size.cmpge(zoom * MIN_WINDOW_FOR_CONTROLS).all() && size.cmple(screen_points).all()
    };
    let remembered = remembered.map(|size| Vec2::from(size.points));
    remembered.filter(is_usable).unwrap_or(usual)
}

/// Returns how many of the swapchain's pixels make one point. `extent` is the swapchain's size.
///
/// The pointer moves in the window's pixels, but the picture is drawn in the swapchain's. The two
/// can differ, for example on macOS after a window has moved from a Retina screen to a projector.
pub fn swapchain_pixels_per_point(
    window_size: [u32; 2],
    scale_factor: f32,
    extent: [u32; 2],
) -> f32 {
    let [window, extent] =
        [window_size, extent].map(|size| UVec2::from(size).max(UVec2::ONE).as_vec2());
    let ratio = extent.x / window.x;
    // If the two sizes have different shapes, the window is being resized and one of them is out of
    // date.
    let is_scaled =
        (ratio * window).abs_diff_eq(extent, 1.0 + ratio) && !window.abs_diff_eq(extent, 2.0);
    // No two screens differ in scale by more than 4 times, and a tiny window's shape is too inexact
    // to compare.
    let is_likely = (0.25..=4.0).contains(&ratio) && window.min(extent).min_element() >= 32.0;
    if is_scaled && is_likely {
        scale_factor * ratio
    } else {
        scale_factor
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_window_fits_any_screen_and_has_room_for_all_its_parts() {
        for (pixels, scale) in [
            ([1024, 768], 1.0),
            ([1024, 768], 1.5),
            ([1366, 768], 1.25),
            ([3840, 2160], 1.0),
            ([3840, 2160], 1.75),
        ] {
            let screen = UVec2::from(pixels).as_vec2() / scale;
            let window = window_points(screen, None);
            let points = window / zoom(screen);
            assert!(
                window.cmple(screen).all() && window.cmpge(0.7 * screen).all(),
                "{window} on {screen}"
            );
            assert!(
                points.cmpge(vec2(960.0, 600.0)).all() && points.y < 1300.0,
                "{points}"
            );
        }
    }

    #[test]
    fn a_remembered_size_is_used_only_if_it_suits_the_screen() {
        let screen = vec2(1920.0, 1080.0);
        let launched = |points| {
            let is_maximized = false;
            window_points(
                screen,
                Some(WindowSize {
                    points,
                    is_maximized,
                }),
            )
        };
        assert_eq!(launched([1000.0, 700.0]), vec2(1000.0, 700.0));
        for unsuitable in [[3000.0, 700.0], [1.0, 1.0], [f32::NAN, 700.0]] {
            assert_eq!(launched(unsuitable), window_points(screen, None));
        }
    }

    #[test]
    fn the_pointer_lands_on_the_same_fraction_of_the_swapchain_as_of_the_window() {
        for (window, scale, extent) in [
            ([2560, 1440], 2.0, [1280, 720]),
            ([1281, 721], 1.0, [2562, 1442]),
            ([2561, 1441], 2.0, [1280, 720]),
        ] {
            let middle_points = UVec2::from(window).as_vec2() / 2.0 / scale;
            let pixel = middle_points * swapchain_pixels_per_point(window, scale, extent);
            assert!(
                pixel.abs_diff_eq(UVec2::from(extent).as_vec2() / 2.0, 0.5),
                "{pixel}"
            );
        }
        assert_eq!(
            swapchain_pixels_per_point([1280, 720], 1.5, [1280, 720]),
            1.5
        );
        assert_eq!(
            swapchain_pixels_per_point([1280, 720], 1.0, [1400, 720]),
            1.0,
            "a resize"
        );
        assert_eq!(
            swapchain_pixels_per_point([1, 1], 1.0, [700, 260]),
            1.0,
            "a resize to nothing"
        );
        assert_eq!(
            swapchain_pixels_per_point([700, 260], 1.0, [2, 1]),
            1.0,
            "and back"
        );
    }
}
