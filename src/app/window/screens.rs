//! Arranges the two windows of a lecture: the picture on the audience's screen, and the presenter's
//! window on another. The windows move again whenever a screen is plugged in or unplugged.

use crate::app::state::presentation::Presentation;
use std::time::{Duration, Instant};
use winit::dpi::{PhysicalPosition, PhysicalSize};
use winit::monitor::MonitorHandle;
use winit::window::{Fullscreen, Window};

/// On macOS, a full-screen window cannot move until it has left full screen, which is animated.
const TIME_TO_LEAVE_FULL_SCREEN: Duration = if cfg!(target_os = "macos") {
    Duration::from_millis(900)
} else {
    Duration::ZERO
};

#[derive(Default, PartialEq)]
struct Screens {
    /// The position and the size of each screen.
    places: Vec<(PhysicalPosition<i32>, PhysicalSize<u32>)>,
    /// The index of the screen that the audience sees.
    audience: Option<usize>,
}

#[derive(Default)]
pub struct Arrangement {
    /// The screens as they were when the windows were last moved.
    screens: Screens,
    /// When the picture's window was told to leave full screen, if it is waiting to be moved.
    leaving_since: Option<Instant>,
}

impl Arrangement {
    /// Returns whether the picture's window needs more time to leave full screen before it can be
    /// moved.
    fn must_wait(&mut self, is_full_screen: bool, time_to_leave: Duration, now: Instant) -> bool {
        if is_full_screen {
            self.leaving_since.get_or_insert(now);
        }
        self.leaving_since
            .take_if(|since| now >= *since + time_to_leave);
        self.leaving_since.is_some()
    }

    /// Moves the windows if the screens, or the choice of the audience's screen, have changed.
    /// Returns whether the audience has just lost its screen.
    pub fn update(
        &mut self,
        presentation: &mut Presentation,
        picture: &Window,
        presenter: &Window,
    ) -> bool {
        let mut monitors: Vec<_> = presenter.available_monitors().collect();
        let primary = presenter.primary_monitor();
        monitors.sort_by_key(|monitor| Some(monitor) != primary.as_ref());
        presentation.screens = unique_names(&monitors);
        let screens = Screens {
            places: monitors
                .iter()
                .map(|monitor| (monitor.position(), monitor.size()))
                .collect(),
            audience: presentation.audience_screen(),
        };
        if screens == self.screens && self.leaving_since.is_none() {
            return false;
        }
        if self.must_wait(
            picture.fullscreen().is_some(),
            TIME_TO_LEAVE_FULL_SCREEN,
            Instant::now(),
        ) {
            picture.set_fullscreen(None);
            return false;
        }

        let audience_monitor = screens.audience.map(|index| monitors[index].clone());
        picture
            .set_fullscreen(audience_monitor.map(|monitor| Fullscreen::Borderless(Some(monitor))));
        screens.place_on_lecturers_screen(picture, presenter);
        let before = std::mem::replace(&mut self.screens, screens);
        before.audience.is_some() && self.screens.audience.is_none()
    }
}

impl Screens {
    /// Puts the presenter's window on a screen that the audience does not see. If there is only one
    /// screen, the picture goes beside that window.
    fn place_on_lecturers_screen(&self, picture: &Window, presenter: &Window) {
        const TOP_MARGIN: i32 = 40;

        let Some(&(corner, size)) = self.places.get(usize::from(self.audience == Some(0))) else {
            return;
        };
        // The left edge and the width are percentages of the screen's width.
        let place = |window: &Window, left: u32, width: u32, height_pixels: u32| {
            let x = corner.x + (size.width * left / 100) as i32;
            window.set_outer_position(PhysicalPosition::new(x, corner.y + TOP_MARGIN));
            let _ = window
                .request_inner_size(PhysicalSize::new(size.width * width / 100, height_pixels));
        };
        if self.audience.is_some() {
            place(presenter, 5, 90, size.height * 4 / 5);
        } else {
            place(picture, 66, 33, size.width * 3 / 16);
            place(presenter, 1, 64, size.height * 4 / 5);
        }
        presenter.focus_window();
    }
}

/// Returns the screens' names. Screens of the same model get a number to tell them apart.
fn unique_names(monitors: &[MonitorHandle]) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    for (number, monitor) in (1..).zip(monitors) {
        let name = monitor.name().unwrap_or(format!("Screen {number}"));
        names.push(
            match names
                .iter()
                .filter(|other| other.starts_with(&name))
                .count()
            {
                0 => name,
                alike => format!("{name} ({})", alike + 1),
            },
        );
    }
    names
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_full_screen_window_is_moved_only_once_it_has_had_time_to_leave() {
        let (mut arrangement, start, second) = (
            Arrangement::default(),
            Instant::now(),
            Duration::from_secs(1),
        );
        assert!(!arrangement.must_wait(false, second, start));
        assert!(arrangement.must_wait(true, second, start));
        assert!(arrangement.must_wait(false, second, start + second / 2));
        assert!(!arrangement.must_wait(false, second, start + second));
        // Other systems move the window at once.
        assert!(!arrangement.must_wait(true, Duration::ZERO, start));
    }
}
