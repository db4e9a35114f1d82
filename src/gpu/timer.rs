//! Timing work on the GPU with timestamp queries.

use super::{Commands, Device};
use anyhow::Result;
use ash::vk;
use std::sync::Arc;
use std::time::Instant;

impl Device {
    /// As [`Device::run`], and returns the milliseconds that the commands took. A queue that has no
    /// timestamps is timed by the CPU's clock.
    pub fn run_timed(self: &Arc<Self>, record: impl FnOnce(&mut Commands) -> Result<()>) -> Result<f64> {
        if self.timestamp_bits == 0 {
            let start = Instant::now();
            self.run(record)?;
            return Ok(start.elapsed().as_secs_f64() * 1e3);
        }
        let info = vk::QueryPoolCreateInfo::default().query_type(vk::QueryType::TIMESTAMP).query_count(2);
        // SAFETY: `info` outlives the call.
        let pool = self.own(unsafe { self.raw.create_query_pool(&info, None)? });
        self.run(|commands| {
            let (raw, end) = (commands.raw, vk::PipelineStageFlags::BOTTOM_OF_PIPE);
            // SAFETY: the buffer is recording, outside a pass, and `run` waits before the pool goes.
            unsafe {
                self.raw.cmd_reset_query_pool(raw, pool.raw, 0, 2);
                self.raw.cmd_write_timestamp(raw, end, pool.raw, 0);
            }
            record(commands)?;
            // SAFETY: as above, and this query has been reset and not yet written.
            unsafe { self.raw.cmd_write_timestamp(raw, end, pool.raw, 1) };
            Ok(())
        })?;
        let mut ticks = [0_u64; 2];
        let flags = vk::QueryResultFlags::TYPE_64 | vk::QueryResultFlags::WAIT;
        // SAFETY: both queries have been written.
        unsafe { self.raw.get_query_pool_results(pool.raw, 0, &mut ticks, flags)? };
        let elapsed = ticks[1].wrapping_sub(ticks[0]) & u64::MAX >> (64 - self.timestamp_bits);
        Ok(elapsed as f64 * f64::from(self.limits.timestamp_period) / 1e6)
    }
}
