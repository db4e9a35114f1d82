//! Putting the hall's window and the presenter's on their screens, as those come and go.

use super::editor::hall::Hall;
use winit::dpi::{PhysicalPosition, PhysicalSize};
use winit::window::{Fullscreen, Window};

/// The place and the size of each screen, and which is the hall's.
#[derive(Default, PartialEq)]
pub struct Arrangement(Vec<(PhysicalPosition<i32>, PhysicalSize<u32>)>, Option<usize>);

impl Arrangement {
    /// Moves the windows if the screens or the choice have changed. Returns whether the hall has lost its screen.
    pub fn follow(&mut self, hall: &mut Hall, picture: &Window, presenter: &Window) -> bool {
        let (mut monitors, primary): (Vec<_>, _) =
            (presenter.available_monitors().collect(), presenter.primary_monitor());
        monitors.sort_by_key(|monitor| Some(monitor) != primary.as_ref());
        let names =
            (1..).zip(&monitors).map(|(number, own)| own.name().unwrap_or(format!("Screen {number}")));
        hall.screens.clear();
        for name in names {
            let alike = hall.screens.iter().filter(|other| other.starts_with(&name)).count();
            hall.screens.push(if alike == 0 { name } else { format!("{name} ({})", alike + 1) });
        }
        let now = Self(monitors.iter().map(|own| (own.position(), own.size())).collect(), hall.screen());
        if now == *self {
            return false;
        }
        let before = std::mem::replace(self, now);
        let Some(&(corner, size)) = self.0.get(usize::from(self.1 == Some(0))) else {
            return before.1.is_some();
        };
        let at =
            |share: u32| PhysicalPosition::new(corner.x + (size.width * share / 100) as i32, corner.y + 40);
        picture.set_fullscreen(self.1.map(|index| Fullscreen::Borderless(Some(monitors[index].clone()))));
        if self.1.is_none() {
            picture.set_outer_position(at(66));
            let _ = picture.request_inner_size(PhysicalSize::new(size.width / 3, size.width * 3 / 16));
        }
        let share = if self.1.is_some() { 90 } else { 64 };
        presenter.set_outer_position(at(if self.1.is_some() { 5 } else { 1 }));
        let _ =
            presenter.request_inner_size(PhysicalSize::new(size.width * share / 100, size.height * 4 / 5));
        presenter.focus_window();
        before.1.is_some() && self.1.is_none()
    }
}
