//! The thread that loads, draws and saves, so that the window never waits for any of it.

pub mod exporter;
mod job_loop;
pub mod messages;
mod previews;
mod progressive;
pub mod task;

use crate::gpu::Device;
use anyhow::Result;
use job_loop::JobLoop;
use messages::{Job, Report};
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, mpsc};
use std::thread::{self, JoinHandle};
use winit::event_loop::EventLoopProxy;

pub struct Worker {
    jobs: mpsc::Sender<Job>,
    jobs_waiting: Arc<AtomicUsize>,
    thread: Option<JoinHandle<()>>,
}

impl Worker {
    pub fn start(device: Arc<Device>, captures: PathBuf, reports: EventLoopProxy<Report>) -> Result<Self> {
        let (jobs, received) = mpsc::channel();
        let jobs_waiting = Arc::new(AtomicUsize::new(0));
        let job_loop = JobLoop::new(device, captures, reports, jobs_waiting.clone());
        let thread =
            thread::Builder::new().name("drawing".into()).spawn(move || job_loop.serve(&received))?;
        Ok(Self { jobs, jobs_waiting, thread: Some(thread) })
    }

    pub fn send(&self, job: Job) {
        self.jobs_waiting.fetch_add(1, Ordering::SeqCst);
        // A worker that has stopped has reported so.
        let _ = self.jobs.send(job);
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.send(Job::Stop);
        let _ = self.thread.take().map(JoinHandle::join);
    }
}
