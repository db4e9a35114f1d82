//! The worker: a thread that loads, draws and saves, so that the window never has to wait.
//!
//! The window sends it a `Job`, and gets each `Report` back as an event of its event loop (see
//! `messages.rs`). `job_loop.rs` is the code that the thread runs.

mod changed_files;
pub mod exporter;
pub mod image_thumbnails;
mod job_loop;
pub mod messages;
mod opener;
mod previews;
mod progressive;
pub mod set_aside;
pub mod task;
mod waiting;

use crate::content::job::JobContext;
use crate::gpu::Device;
use anyhow::Result;
use job_loop::JobLoop;
use messages::{Job, Report};
pub use previews::is_in_motion;
use set_aside::SetAside;
use std::path::PathBuf;
use std::sync::{Arc, mpsc};
use std::thread::{self, JoinHandle};
use waiting::Waiting;
use winit::event_loop::EventLoopProxy;

pub struct Worker {
    pub device: Arc<Device>,
    jobs: mpsc::Sender<Job>,
    waiting: Arc<Waiting>,
    thread: Option<JoinHandle<()>>,
}

impl Worker {
    pub fn start(
        device: Arc<Device>,
        job: JobContext,
        captures: PathBuf,
        set_aside: SetAside,
        reports: EventLoopProxy<Report>,
    ) -> Result<Self> {
        let (jobs, received) = mpsc::channel();
        let waiting = Arc::new(Waiting::default());
        let job_loop = JobLoop::new(
            device.clone(),
            job,
            captures,
            set_aside,
            reports,
            waiting.clone(),
        );
        let thread = thread::Builder::new()
            .name("drawing".into())
            .spawn(move || job_loop.serve(&received))?;
        Ok(Self {
            device,
            jobs,
            waiting,
            thread: Some(thread),
        })
    }

    pub fn send(&self, job: Job) {
        self.waiting.add(job.urgency());
        // Sending fails only if the worker has stopped, and then it has sent `Report::Stopped`.
        let _ = self.jobs.send(job);
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.send(Job::Stop);
        let _ = self.thread.take().map(JoinHandle::join);
    }
}
