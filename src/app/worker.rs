//! The thread that loads, draws and saves, so that the window never waits for any of it.

use super::studio::Studio;
use crate::export::open::Opened;
use crate::figure::fit::Fit;
use crate::figure::schema::Source;
use crate::figure::{Figure, Rect};
use crate::gpu::{Device, Image};
use anyhow::{Error, Result};
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, mpsc};
use std::thread::{self, JoinHandle};
use winit::event_loop::EventLoopProxy;

pub enum Job {
    /// A later one makes this one needless.
    Show(Figure, [u32; 2]),
    /// Always done, even while the program quits.
    Capture(Figure, [u32; 2]),
    /// With whether images are to be taken as plain pictures.
    Open(Vec<PathBuf>, bool),
    Stop,
}

pub enum Report {
    Drawn(Box<Frame>),
    Refused(Box<Figure>, Error),
    Captured(Result<PathBuf>),
    /// Files that the user has chosen or pasted.
    Brought(Result<Vec<PathBuf>>),
    Opened(Result<Box<Opened>>, bool),
    /// Files in use have changed on the disk.
    Reloaded(Result<Vec<PathBuf>>),
    Stopped,
}

/// A picture on the GPU.
pub struct Frame {
    pub figure: Figure,
    pub size: [u32; 2],
    /// Otherwise a better one is on its way.
    pub is_final: bool,
    /// For each mesh in it.
    pub fits: Vec<(Source, Fit)>,
    /// From the bottom up.
    pub layers: Vec<(Rect, Image)>,
}

pub struct Worker {
    jobs: mpsc::Sender<Job>,
    jobs_waiting: Arc<AtomicUsize>,
    thread: Option<JoinHandle<()>>,
}

impl Worker {
    pub fn start(device: Arc<Device>, captures: PathBuf, reports: EventLoopProxy<Report>) -> Result<Self> {
        let (jobs, received) = mpsc::channel();
        let jobs_waiting = Arc::new(AtomicUsize::new(0));
        let studio = Studio::new(device, captures, reports, jobs_waiting.clone());
        let thread = thread::Builder::new().name("drawing".into()).spawn(move || studio.serve(&received))?;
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
