//! The thread that loads, draws and saves, so that the window never waits for any of it.

use super::studio::Studio;
use crate::content::picture::Picture;
use crate::export::open::Opened;
use crate::figure::fit::Fit;
use crate::figure::schema::Settings;
use crate::figure::{Figure, Rect};
use crate::gpu::{Device, Image, SamplerDesc};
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
    Put(Output, Figure, [u32; 2]),
    /// Steps to draw thumbnails of when there is nothing else to do, in place of any earlier ones.
    Errands(Vec<(usize, Figure)>),
    /// With whether images are to be taken as plain pictures.
    Open(Vec<PathBuf>, bool),
    Stop,
}

/// Where a figure goes.
#[derive(Debug, PartialEq)]
pub enum Output {
    Capture,
    Clipboard,
    Figure,
    Lesson(PathBuf),
}

pub enum Report {
    Drawn(Box<Frame>),
    Refused(Box<Figure>, Error),
    /// What to tell the user, and whether the figure is now in a file.
    Put(Result<String>, bool),
    Thumbnail(usize, Box<Figure>, Option<Picture>),
    /// Files that the user has chosen or pasted.
    Brought(Result<Vec<PathBuf>>),
    Opened(Result<Box<Opened>>, bool),
    /// Files in use have changed on the disk.
    Reloaded(Vec<PathBuf>, Result<()>),
    Stopped,
}

/// A picture on the GPU.
pub struct Frame {
    pub figure: Figure,
    pub size: [u32; 2],
    /// Otherwise a better one is on its way.
    pub is_final: bool,
    /// For each pane.
    pub used: Vec<Used>,
    /// From the bottom up.
    pub layers: Vec<(Rect, Image)>,
}

/// What a pane was really drawn with.
pub struct Used {
    pub settings: Settings,
    pub fit: Option<Fit>,
    pub sampler: Option<SamplerDesc>,
    /// Its GLSL.
    pub own_filter: Option<String>,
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
