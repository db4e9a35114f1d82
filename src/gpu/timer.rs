//! Timing work on the GPU with timestamp queries.

use super::owned::Owned;
use super::{Stream, Submission};
use anyhow::Result;
use ash::vk;
use std::sync::Arc;
use std::time::Instant;

/// A time that is known once its work has run.
pub struct Timer(Source);

enum Source {
    Timestamps(Arc<Owned<vk::QueryPool>>, Submission),
    /// A queue that has no timestamps is waited for, and timed by the CPU's clock.
    Milliseconds(f64),
}

impl Stream {
    /// Times what `record` adds to the stream.
    pub fn timed(&mut self, record: impl FnOnce(&mut Self) -> Result<()>) -> Result<Timer> {
        let device = self.device.clone();
        if device.timestamp_bits == 0 {
            self.finish()?;
            let start = Instant::now();
            record(self)?;
            self.finish()?;
            return Ok(Timer(Source::Milliseconds(start.elapsed().as_secs_f64() * 1e3)));
        }
        let info = vk::QueryPoolCreateInfo::default().query_type(vk::QueryType::TIMESTAMP).query_count(2);
        // SAFETY: `info` outlives the call.
        let pool = Arc::new(device.own(unsafe { device.raw.create_query_pool(&info, None)? }));
        let stamp = |stream: &mut Self, query| {
            let commands = stream.commands()?;
            commands.hold(&pool);
            // SAFETY: the buffer is recording, outside a pass, and holds the pool.
            unsafe {
                device.raw.cmd_reset_query_pool(commands.raw, pool.raw, query, 1);
                device.raw.cmd_write_timestamp(
                    commands.raw,
                    vk::PipelineStageFlags::BOTTOM_OF_PIPE,
                    pool.raw,
                    query,
                );
            }
            anyhow::Ok(())
        };
        stamp(self, 0)?;
        record(self)?;
        stamp(self, 1)?;
        Ok(Timer(Source::Timestamps(pool, self.current())))
    }

    /// Waits for the work if it has not run yet.
    pub fn milliseconds(&mut self, timer: &Timer) -> Result<f64> {
        let (pool, submission) = match &timer.0 {
            Source::Timestamps(pool, submission) => (pool, *submission),
            Source::Milliseconds(known) => return Ok(*known),
        };
        self.wait_for(submission)?;
        let (device, mut ticks) = (&self.device, [0_u64; 2]);
        let flags = vk::QueryResultFlags::TYPE_64 | vk::QueryResultFlags::WAIT;
        // SAFETY: both queries have been written.
        unsafe { device.raw.get_query_pool_results(pool.raw, 0, &mut ticks, flags)? };
        let valid_bits = u64::MAX >> (u64::BITS - device.timestamp_bits);
        let elapsed = ticks[1].wrapping_sub(ticks[0]) & valid_bits;
        Ok(elapsed as f64 * f64::from(device.limits.timestamp_period) / 1e6)
    }
}
