//! The thread that loads, draws and saves, so that the window never waits for any of it.

use crate::content::picture::Sprite;
use crate::export::{self, capture};
use crate::figure::{Figure, Rect};
use crate::gpu::{Device, Image, ImageDesc, Usage};
use crate::render::{Renderer, overlay};
use anyhow::{Error, Result};
use ash::vk;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::{self, JoinHandle};
use winit::event_loop::EventLoopProxy;

pub enum Job {
    /// A later one makes this one needless.
    Show(Figure, [u32; 2]),
    /// Always done, even while the program quits.
    Capture(Figure, [u32; 2]),
}

pub enum Report {
    Drawn(Box<Frame>),
    Refused(Box<Figure>, Error),
    Captured(Result<PathBuf>),
    Stopped,
}

/// A finished picture on the GPU.
pub struct Frame {
    pub figure: Figure,
    pub size: [u32; 2],
    /// From the bottom up.
    pub layers: Vec<(Rect, Image)>,
}

pub struct Worker {
    jobs: Option<Sender<Job>>,
    thread: Option<JoinHandle<()>>,
}

impl Worker {
    pub fn start(device: Arc<Device>, captures: PathBuf, reports: EventLoopProxy<Report>) -> Result<Self> {
        let (jobs, received) = mpsc::channel();
        let studio = Studio {
            renderer: Renderer::new(device),
            captures,
            reports,
            canvases: Vec::new(),
            sprites: Vec::new(),
        };
        let thread = thread::Builder::new().name("drawing".into()).spawn(move || studio.serve(&received))?;
        Ok(Self { jobs: Some(jobs), thread: Some(thread) })
    }

    pub fn send(&self, job: Job) {
        // A worker that has stopped has reported so.
        if let Some(jobs) = &self.jobs {
            let _ = jobs.send(job);
        }
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.jobs = None;
        let _ = self.thread.take().map(JoinHandle::join);
    }
}

struct Studio {
    renderer: Renderer,
    captures: PathBuf,
    reports: EventLoopProxy<Report>,
    /// One is drawn to while the window shows another.
    canvases: Vec<Image>,
    /// Those of the last frame, most of which the next has too.
    sprites: Vec<(Sprite, Image)>,
}

impl Studio {
    fn serve(mut self, jobs: &Receiver<Job>) {
        while let Ok(first) = jobs.recv() {
            let mut latest = None;
            for job in [first].into_iter().chain(jobs.try_iter()) {
                match job {
                    Job::Show(figure, size) => latest = Some((figure, size)),
                    Job::Capture(figure, size) => self.capture(&figure, size),
                }
            }
            if let Some((figure, size)) = latest {
                let report = match self.draw(&figure, size) {
                    Ok(layers) => Report::Drawn(Frame { figure, size, layers }.into()),
                    Err(error) => Report::Refused(figure.into(), error),
                };
                self.report(report);
            }
        }
    }

    fn report(&self, report: Report) {
        // It fails only when the window has closed.
        let _ = self.reports.send_event(report);
    }

    fn capture(&mut self, figure: &Figure, size: [u32; 2]) {
        let still = export::still(&mut self.renderer, figure, size);
        let saved = still.and_then(|still| capture::save_into(&self.captures, &still.picture, figure));
        self.report(Report::Captured(saved));
    }

    fn draw(&mut self, figure: &Figure, size: [u32; 2]) -> Result<Vec<(Rect, Image)>> {
        let plan = self.renderer.plan(figure, size)?;
        let canvas = self.free_canvas(size)?;
        self.renderer.draw_to_gpu(&plan, &canvas)?;
        let sprites = overlay::sprites(figure, size, &plan.labels);
        self.sprites = sprites.into_iter().map(|sprite| self.upload(sprite)).collect::<Result<_>>()?;
        let above = self.sprites.iter().map(|(sprite, image)| (sprite.rect(), image.clone()));
        Ok([(Rect::of_size(size), canvas)].into_iter().chain(above).collect())
    }

    fn free_canvas(&mut self, size: [u32; 2]) -> Result<Image> {
        self.canvases.retain(|canvas| canvas.desc().size == size);
        if let Some(free) = self.canvases.iter().find(|canvas| !canvas.is_shared()) {
            return Ok(free.clone());
        }
        let canvas = self.renderer.picture_image(size)?;
        self.canvases.push(canvas.clone());
        Ok(canvas)
    }

    fn upload(&self, sprite: Sprite) -> Result<(Sprite, Image)> {
        if let Some((_, image)) = self.sprites.iter().find(|(known, _)| known.picture == sprite.picture) {
            return Ok((sprite, image.clone()));
        }
        let device = &self.renderer.device;
        let image = Image::new(
            device,
            ImageDesc::new(sprite.rect().size(), vk::Format::R8G8B8A8_UNORM, Usage::Texture),
        )?;
        device.run(|commands| commands.upload_level(&image, 0, sprite.picture.data()))?;
        Ok((sprite, image))
    }
}

impl Drop for Studio {
    fn drop(&mut self) {
        self.report(Report::Stopped);
    }
}
