//! What the audience sees during a lecture besides the figure: the blank screen, the large pointer
//! and the pen's lines. This module also holds the animation clock, and decides which screen is the
//! audience's. None of this state is saved in a figure.

use glam::Vec2;
use std::time::Instant;

/// A tool with which the lecturer points at things. What it draws is never saved.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Aid {
    Pointer,
    Pen,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FullScreenRequest {
    Enter,
    Leave,
    Toggle,
}

#[derive(Default)]
pub struct Presentation {
    /// When the animation clock was last read. This is `None` while the clock is paused.
    pub clock_read_at: Option<Instant>,
    /// Whether the user is going through steps, or is likely to. The next step is then drawn in
    /// advance.
    pub expects_next_step: bool,
    pub full_screen_request: Option<FullScreenRequest>,
    pub is_blank: bool,
    /// Whether the user has brought the controls back during a presentation on one screen.
    pub shows_controls: bool,
    pub aid: Option<Aid>,
    /// The pointer's position as fractions of the picture's size, while it is over the picture in
    /// either window.
    pub pointer: Option<Vec2>,
    /// The lines drawn with the pen, as lists of points in the same fractions.
    strokes: Vec<Vec<Vec2>>,
    /// The `Document::opening_count` of the figure on which the lines were drawn.
    strokes_opening: u64,
    /// When the presenter's stopwatch started. This is `Some` exactly while the presenter's window
    /// is open.
    pub presenter_since: Option<Instant>,
    /// Whether the audience sees only the picture while the presenter's window is open.
    pub hides_caption: bool,
    /// The names of the screens that are plugged in, with the primary screen first.
    pub screens: Vec<String>,
    /// The name of the screen that the user chose for the audience. It may be unplugged.
    pub wanted_screen: Option<String>,
}

impl Presentation {
    pub fn new(expects_next_step: bool) -> Self {
        Self {
            expects_next_step,
            ..Self::default()
        }
    }

    pub fn is_playing(&self) -> bool {
        self.clock_read_at.is_some()
    }

    pub fn has_presenter(&self) -> bool {
        self.presenter_since.is_some()
    }

    /// Returns the pen's lines. They disappear when another figure is opened, so `opening` says
    /// which figure is on screen (see `Document::opening_count`).
    pub fn strokes(&self, opening: u64) -> &[Vec<Vec2>] {
        if opening == self.strokes_opening {
            &self.strokes
        } else {
            &[]
        }
    }

    /// Starts a new line with these points, or adds them to the last line.
    pub fn draw(&mut self, opening: u64, starts_line: bool, points: Vec<Vec2>) {
        if std::mem::replace(&mut self.strokes_opening, opening) != opening {
            self.erase();
        }
        match self.strokes.last_mut() {
            Some(line) if !starts_line => line.extend(points),
            _ => self.strokes.push(points),
        }
    }

    pub fn erase(&mut self) {
        self.strokes.clear();
    }

    /// Returns the index of the audience's screen: the chosen one, or else the first after the
    /// primary. Returns `None` if there is only one screen, where the picture would hide the
    /// presenter's window.
    pub fn audience_screen(&self) -> Option<usize> {
        let is_wanted = |name| Some(name) == self.wanted_screen.as_ref();
        let wanted = self.screens.iter().position(is_wanted);
        (self.screens.len() > 1).then_some(wanted.unwrap_or(1))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_audience_follows_its_screen_out_and_back_in() {
        let screen = |names: &str, wanted: Option<&str>| {
            let presentation = Presentation {
                screens: names.split_whitespace().map(String::from).collect(),
                wanted_screen: wanted.map(String::from),
                ..Presentation::default()
            };
            presentation.audience_screen()
        };
        assert_eq!(screen("laptop desk beamer", None), Some(1));
        assert_eq!(screen("laptop desk beamer", Some("beamer")), Some(2));
        assert_eq!(screen("laptop desk", Some("beamer")), Some(1));
        assert_eq!(screen("laptop beamer", Some("laptop")), Some(0));
        assert_eq!(screen("laptop", Some("beamer")), None);
        assert_eq!(screen("", None), None);
    }
}
