//! Progress on standard error: a bar on a terminal, and plain lines anywhere else.

use super::streams::say;
use indicatif::{ProgressBar, ProgressStyle};

pub struct Progress {
    bar: ProgressBar,
    begun: u64,
    total: u64,
}

impl Progress {
    pub fn new(total: u64) -> Self {
        let style = ProgressStyle::with_template("{bar:30} {pos}/{len} {wide_msg}");
        Self {
            bar: ProgressBar::new(total).with_style(style.unwrap_or(ProgressStyle::default_bar())),
            begun: 0,
            total,
        }
    }

    /// The next thing is under way.
    pub fn begin(&mut self, name: &str) {
        let name: String = name.chars().filter(|c| !c.is_control()).take(100).collect();
        self.bar.set_position(self.begun);
        self.begun += 1;
        if self.bar.is_hidden() {
            say(&format!("{}/{} {name}", self.begun, self.total));
        }
        self.bar.set_message(name);
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
