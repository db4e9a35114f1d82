//! How much work goes into one submission. A system resets a GPU that spends about two seconds on
//! one, and the window cannot be repainted meanwhile.
//!
//! Work is counted in fetches, at the most that a pixel may take. That count only starts a pane
//! off and sets a ceiling. In between, the timestamps of its earlier submissions decide.

use super::cache::Cache;

const TARGET_MILLISECONDS: f64 = 50.0;
/// From one measurement to the next.
const MOST_GROWTH: f64 = 4.0;

/// An ordinary frame goes in whole, unless it has been seen to take this many times the target.
const ORDINARY_TARGETS: f64 = 10.0;
const ORDINARY_FETCHES_PER_PIXEL: u32 = 128;
const ORDINARY_WORK: f64 = 400e6;

/// What one pane asks of the device.
#[derive(Clone, Copy)]
pub struct Workload {
    /// Panes with the same shaders and loop counts have the same.
    pub identity: u64,
    pub fetches_per_pixel: u32,
    pub pixels: f64,
    /// That of the triangles, which every tile takes again.
    pub work_per_tile: f64,
}

impl Workload {
    pub fn of_tile(&self, pixels: f64) -> f64 {
        self.work_per_tile + pixels * f64::from(self.fetches_per_pixel)
    }
}

pub struct Pacer {
    /// Whether a window shares the device.
    pub is_interactive: bool,
    is_software: bool,
    /// The work that each workload was last found to do in the target time.
    budgets: Cache<u64, f64>,
}

impl Pacer {
    pub fn new(is_software: bool) -> Self {
        Self { is_interactive: false, is_software, budgets: Cache::counted(64) }
    }

    /// What the slowest device of its kind does in about a tenth of a second, and in about a second.
    fn bounds(&self) -> [f64; 2] {
        if self.is_software { [2e6, 32e6] } else { [20e6, 1e9] }
    }

    /// The most of this work that one submission may hold.
    pub fn budget(&mut self, workload: &Workload) -> f64 {
        let (measured, whole) = (self.budgets.get(&workload.identity), workload.of_tile(workload.pixels));
        // Nothing resets a software driver, but even its ordinary frames would stall a window.
        let may_go_whole = if self.is_software {
            !self.is_interactive
        } else {
            measured.is_none_or(|budget| whole <= ORDINARY_TARGETS * budget)
        };
        if may_go_whole && workload.fetches_per_pixel <= ORDINARY_FETCHES_PER_PIXEL && whole <= ORDINARY_WORK
        {
            return 2.0 * ORDINARY_WORK;
        }
        measured.unwrap_or(self.bounds()[0])
    }

    /// Takes in what the timestamps say of one submission's share of a workload.
    pub fn learn(&mut self, workload: &Workload, work: f64, milliseconds: f64) {
        let [first, most] = self.bounds();
        let before = self.budgets.get(&workload.identity).unwrap_or(first);
        let in_target_time = work * TARGET_MILLISECONDS / milliseconds.max(1e-6);
        // A sliver is mostly overhead, and says nothing unless it was slow.
        if work >= before / MOST_GROWTH || milliseconds > TARGET_MILLISECONDS {
            self.budgets.replace(
                workload.identity,
                in_target_time.min(before.max(MOST_GROWTH * work)).clamp(first / ORDINARY_TARGETS, most),
            );
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const FULL_HD: f64 = 1920.0 * 1080.0;

    /// The milliseconds of each submission of a frame, given those of a fetch at each point of it.
    fn submissions(pacer: &mut Pacer, fetches_per_pixel: u32, cost: impl Fn(f64) -> f64) -> Vec<f64> {
        let workload = Workload { identity: 1, fetches_per_pixel, pixels: FULL_HD, work_per_tile: 0.0 };
        let (whole, mut done, mut times) = (workload.of_tile(FULL_HD), 0.0, Vec::new());
        while done < whole {
            let work = pacer.budget(&workload).min(whole - done);
            times.push(work * cost(done / whole));
            pacer.learn(&workload, work, times[times.len() - 1]);
            done += work;
        }
        times
    }

    #[test]
    fn an_ordinary_frame_is_one_submission_until_it_proves_slow() {
        let mut pacer = Pacer::new(false);
        assert_eq!([0; 3].map(|_| submissions(&mut pacer, 90, |_| 1e-7).len()), [1; 3]);
        assert_eq!(submissions(&mut pacer, 90, |_| 4e-6).len(), 1);
        assert!(submissions(&mut pacer, 90, |_| 4e-6).iter().all(|ms| *ms < 100.0));
    }

    #[test]
    fn a_heavy_frame_settles_at_the_target_time_on_slow_and_fast_devices() {
        for fetches_per_second in [5e8, 2e9, 2e10] {
            let times = submissions(&mut Pacer::new(false), 16384, |_| 1e3 / fetches_per_second);
            assert!(times.iter().all(|ms| *ms <= 50.001) && times[times.len() / 2] > 49.0, "{times:?}");
        }
    }

    #[test]
    fn an_empty_sky_does_not_lead_to_a_long_submission_on_the_ground_below() {
        let times =
            submissions(&mut Pacer::new(false), 16384, |along| if along < 0.5 { 1e-10 } else { 1e-6 });
        assert!(times.iter().all(|ms| *ms <= 1000.001), "{times:?}");
    }
}
