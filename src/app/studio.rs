//! What the worker thread does: it draws the latest figure, roughly at first if that is slow.

use super::worker::{Frame, Job, Report};
use crate::analysis::{Analyst, Study, overlay};
use crate::content::files;
use crate::content::picture::Sprite;
use crate::export::open::Opened;
use crate::export::{self, capture};
use crate::figure::schema::Key;
use crate::figure::{Figure, Rect};
use crate::gpu::{Device, Image, ImageDesc, Usage};
use crate::render::{Interrupted, Renderer};
use anyhow::Result;
use ash::vk;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};
use winit::event_loop::EventLoopProxy;

pub struct Studio {
    analyst: Analyst,
    captures: PathBuf,
    reports: EventLoopProxy<Report>,
    /// How many jobs have been sent and not yet taken.
    jobs_waiting: Arc<AtomicUsize>,
    drawn: Option<Drawn>,
    /// One is drawn to while the window shows another.
    canvases: Vec<Image>,
    /// Those of the last frame, most of which the next has too.
    sprites: Vec<(Sprite, Image)>,
}

/// The panes as last drawn. A loupe or an inspector can move over them without drawing them again.
struct Drawn {
    figure: Figure,
    /// Its place among the figure's drafts.
    stage: usize,
    study: Study,
    canvas: Image,
}

/// Ever better versions of a figure, ending with the figure itself.
fn drafts(figure: &Figure) -> Vec<Figure> {
    let draft = |most: i32| {
        let mut draft = Figure { measure: false, ..figure.clone() };
        for pane in &mut draft.panes {
            let settings = pane.settings();
            if settings.has_effect(Key::Samples) && settings.samples > most {
                pane.set(Key::Samples, most);
            }
            if settings.has_effect(Key::Accumulate)
                && settings.accumulate > most
                && pane.has_chosen(Key::Accumulate)
            {
                pane.set(Key::Accumulate, most);
            }
        }
        draft
    };
    let mut drafts: Vec<_> =
        [2, 16, 64, 256, 1024, 4096].map(draft).into_iter().chain([figure.clone()]).collect();
    drafts.dedup();
    drafts
}

impl Studio {
    pub fn new(
        device: Arc<Device>,
        captures: PathBuf,
        reports: EventLoopProxy<Report>,
        jobs_waiting: Arc<AtomicUsize>,
    ) -> Self {
        let analyst = Analyst::new(Renderer::new(device));
        Self {
            analyst,
            captures,
            reports,
            jobs_waiting,
            drawn: None,
            canvases: Vec::new(),
            sprites: Vec::new(),
        }
    }

    pub fn serve(mut self, jobs: &Receiver<Job>) {
        const LOOK_AT_FILES: Duration = Duration::from_millis(400);
        // What was last asked for, and whether it has been dealt with.
        let (mut wanted, mut is_done) = (None, true);
        let mut last_look = Instant::now();
        loop {
            let first =
                match jobs.recv_timeout(if files::any_watched() { LOOK_AT_FILES } else { Duration::MAX }) {
                    Err(RecvTimeoutError::Disconnected) => return,
                    first => first.ok(),
                };
            for job in first.into_iter().chain(jobs.try_iter()) {
                self.jobs_waiting.fetch_sub(1, Ordering::SeqCst);
                match job {
                    Job::Show(figure, size) => (wanted, is_done) = (Some((figure, size)), false),
                    Job::Capture(figure, size) => self.capture(&figure, size),
                    Job::Open(paths, as_pictures) => self
                        .report(Report::Opened(Opened::read(&paths, as_pictures).map(Box::new), as_pictures)),
                    Job::Stop => return,
                }
            }
            let Some((figure, size)) = &wanted else { continue };
            if last_look.elapsed() >= LOOK_AT_FILES {
                last_look = Instant::now();
                is_done &= !self.reload(figure, *size);
            }
            if !is_done {
                let shown = self.show(figure, *size);
                self.analyst.renderer.interrupt = None;
                is_done = !shown.as_ref().is_err_and(|error| error.is::<Interrupted>());
                if let Some(error) = shown.err().filter(|_| is_done) {
                    self.report(Report::Refused(figure.clone().into(), error));
                }
            }
        }
    }

    /// Whether any file has changed and could be read again.
    fn reload(&mut self, figure: &Figure, size: [u32; 2]) -> bool {
        let changed = files::take_changed();
        if changed.is_empty() {
            return false;
        }
        let loaded = self.analyst.afresh(|analyst| analyst.renderer.plan(figure, size));
        self.drawn.take_if(|_| loaded.is_ok());
        self.report(Report::Reloaded(loaded.map(|_| changed)));
        self.drawn.is_none()
    }

    fn report(&self, report: Report) {
        files::report_progress(None);
        // It fails only when the window has closed.
        let _ = self.reports.send_event(report);
    }

    fn capture(&mut self, figure: &Figure, size: [u32; 2]) {
        let still = export::still(&mut self.analyst, figure, size);
        let saved = still.and_then(|still| capture::save_into(&self.captures, &still.picture, figure));
        self.report(Report::Captured(saved));
    }

    fn show(&mut self, figure: &Figure, size: [u32; 2]) -> Result<()> {
        let bare = Figure { loupe: None, loupe_zoom: 0, inspect: None, ..figure.clone() };
        let drafts = drafts(&bare);
        let mut last =
            self.drawn.take().filter(|drawn| drawn.figure == bare && drawn.study.plan.size == size);
        for (stage, draft) in drafts.iter().enumerate().skip(last.as_ref().map_or(0, |drawn| drawn.stage)) {
            let is_final = stage + 1 == drafts.len();
            let drawn = match last.take() {
                Some(drawn) => drawn,
                None => {
                    let mut study = self.analyst.study(draft, size)?;
                    study
                        .plan
                        .labels
                        .iter_mut()
                        .filter(|_| !is_final)
                        .for_each(|label| label.score = "Refining…".into());
                    let canvas = self.free_canvas(size)?;
                    self.analyst.renderer.draw_to_gpu(&study.plan, &canvas)?;
                    Drawn { figure: bare.clone(), stage, study, canvas }
                }
            };
            let drawn = self.drawn.insert(drawn);
            let canvas = (Rect::of_size(size), drawn.canvas.clone());
            let fits = drawn
                .study
                .plan
                .panes
                .iter()
                .filter_map(|(_, pane)| Some((pane.settings.mesh.clone(), pane.fit?)))
                .collect();
            let sprites = overlay::sprites(&mut self.analyst.renderer, figure, &drawn.study)?;
            self.sprites = sprites.into_iter().map(|sprite| self.upload(sprite)).collect::<Result<_>>()?;
            let layers = [canvas]
                .into_iter()
                .chain(self.sprites.iter().map(|(sprite, image)| (sprite.rect(), image.clone())))
                .collect();
            self.report(Report::Drawn(Frame { figure: figure.clone(), size, is_final, fits, layers }.into()));

            // The first picture is always finished, or a drag would show nothing. The rest can wait.
            let jobs_waiting = self.jobs_waiting.clone();
            self.analyst.renderer.interrupt = Some(Box::new(move || jobs_waiting.load(Ordering::SeqCst) > 0));
        }
        Ok(())
    }

    fn free_canvas(&mut self, size: [u32; 2]) -> Result<Image> {
        self.canvases.retain(|canvas| canvas.desc().size == size);
        if let Some(free) = self.canvases.iter().find(|canvas| !canvas.is_shared()) {
            return Ok(free.clone());
        }
        let canvas = self.analyst.renderer.picture_image(size)?;
        self.canvases.push(canvas.clone());
        Ok(canvas)
    }

    fn upload(&self, sprite: Sprite) -> Result<(Sprite, Image)> {
        if let Some((_, image)) = self.sprites.iter().find(|(known, _)| known.picture == sprite.picture) {
            return Ok((sprite, image.clone()));
        }
        let device = &self.analyst.renderer.device;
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
