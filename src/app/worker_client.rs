//! The window's dealings with the worker: what it asks for, and what it makes of the answers.

use super::editor::state::{Request, State};
use super::input::file_sources;
use super::panels::picker;
use super::worker::Worker;
use super::worker::messages::{Frame, Job, Output, Report, THUMBNAIL_SIZE};
use crate::content::files;
use crate::export::autosave::Autosave;
use crate::export::saving;
use crate::figure::schema::Scene;
use crate::figure::{Figure, paths};
use crate::gpu::{self, Device};
use crate::import::Opened;
use anyhow::{Error, Result, anyhow};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::thread;
use std::time::Instant;
use winit::event_loop::EventLoopProxy;

pub struct WorkerClient {
    pub frame: Option<Frame>,
    worker: Worker,
    autosave: Autosave,
    reports: EventLoopProxy<Report>,
    captures: PathBuf,
    /// What the worker was last asked to show.
    asked: Option<(Figure, [u32; 2])>,
    /// The steps that it was last asked to prepare.
    prefetches: Vec<usize>,
    /// What to go back to if a change cannot be drawn.
    last_good: Option<Figure>,
    /// The work that the autosave last heard of, and whether it has been handed over to be saved.
    kept: Option<(Figure, bool)>,
}

impl WorkerClient {
    pub fn start(device: Arc<Device>, captures: PathBuf, reports: EventLoopProxy<Report>) -> Result<Self> {
        let complaints = reports.clone();
        Ok(Self {
            frame: None,
            worker: Worker::start(device, captures.clone(), reports.clone())?,
            autosave: Autosave::start(move |error| {
                _ = complaints.send_event(Report::FilesChosen(Err(error)))
            }),
            reports,
            captures,
            asked: None,
            prefetches: Vec::new(),
            last_good: None,
            kept: None,
        })
    }

    /// Makes the worker follow the state.
    pub fn ask(&mut self, state: &mut State) {
        if !state.figure.is_alike(&state.home)
            && !self.kept.as_ref().is_some_and(|(kept, _)| kept.is_alike(&state.figure))
        {
            self.autosave.keep(Some(state.figure.clone()));
            self.kept = Some((state.figure.clone(), false));
        }
        for request in std::mem::take(&mut state.requests) {
            self.dispatch(request, state);
        }
        let wanted = (state.shown_figure(), state.size);
        if self.asked.as_ref() != Some(&wanted) {
            self.worker.send(Job::Show(wanted.0.clone(), wanted.1));
            self.asked = Some(wanted);
            state.busy_since.get_or_insert(Instant::now());
        }
        // The next step is made ready only for someone who is going through the steps.
        let next = state.course.neighbour(1).filter(|_| state.is_stepping);
        let prefetches = state.picker.as_ref().map_or(Vec::from_iter(next), |picker| picker.lacking.clone());
        if prefetches != self.prefetches {
            let steps = prefetches
                .iter()
                .filter_map(|position| Some((*position, state.course.step(*position)?.figure.clone())));
            self.worker.send(Job::Prefetch(steps.collect()));
            self.prefetches = prefetches;
        }
    }

    fn dispatch(&mut self, request: Request, state: &State) {
        let (reports, folder) = (self.reports.clone(), self.captures.clone());
        let fetch_files = |fetch: fn(&Path) -> Result<Vec<PathBuf>>| {
            drop(thread::spawn(move || reports.send_event(Report::FilesChosen(fetch(&folder))).is_ok()))
        };
        match request {
            Request::Export(output) => {
                let (mut figure, size) =
                    (state.settled_figure(), state.capture_options.size.unwrap_or(state.size));
                if matches!(output, Output::Capture | Output::Clipboard) {
                    figure = state.reshaped(figure, size);
                    figure.enlarge = state.capture_options.enlarge;
                    state
                        .capture_options
                        .backdrop
                        .into_iter()
                        .for_each(|backdrop| figure.set_backdrop(backdrop));
                }
                if let Some((kept, is_saved)) = &mut self.kept {
                    *is_saved |= output != Output::Clipboard && kept.is_alike(&state.figure);
                }
                self.worker.send(Job::Export(output, figure, size));
            }
            Request::Open(paths) => self
                .worker
                .send(Job::Open(paths, Some(state.settings().scene).filter(|scene| *scene == Scene::Flat))),
            Request::Dialog => fetch_files(|_| file_sources::ask()),
            Request::Paste => fetch_files(file_sources::paste),
        }
    }

    /// An error ends the program.
    pub fn receive(&mut self, report: Report, state: &mut State, context: &egui::Context) -> Result<()> {
        match report {
            Report::Drawn(mut frame) => {
                if frame.figure == state.shown_figure() {
                    self.last_good = Some(state.figure.clone());
                    if frame.is_final {
                        state.schedule_doubling();
                    }
                }
                (state.used, state.busy_since) = (std::mem::take(&mut frame.used), None);
                state.handles = std::mem::take(&mut frame.handles);
                self.frame = Some(*frame);
            }
            Report::Export(Err(error), _) | Report::Refused(_, error) if gpu::is_lost(&error) => {
                return Err(error);
            }
            Report::Export(Ok(news), is_saved) => {
                if is_saved && self.kept.as_ref().is_some_and(|(_, was_sent)| *was_sent) {
                    self.autosave.keep(None);
                }
                state.tell(news);
            }
            Report::Export(Err(error), _) | Report::FilesChosen(Err(error)) | Report::Opened(Err(error)) => {
                state.complain(&error)
            }
            Report::FilesChosen(Ok(paths)) => state.requests.push(Request::Open(paths)),
            Report::Opened(Ok(opened)) => open(*opened, state)?,
            Report::Reloaded(mut paths, Ok(())) => {
                let names: Vec<_> = paths.iter().map(|path| files::name(path)).collect();
                state.tell(format!("Reloaded {}", names.join(", ")));
                state.standing_error = None;
                paths.retain(|path| state.file.as_ref() == Some(path));
                state.requests.extend((!paths.is_empty()).then_some(Request::Open(paths)));
            }
            Report::Reloaded(paths, Err(error)) => {
                state.complain(&error);
                if paths.iter().any(|path| paths::is_shader(path)) {
                    state.standing_error = state
                        .notice
                        .take()
                        .map(|notice| format!("{}\nThe last good filter is still running.", notice.text));
                }
            }
            Report::Refused(figure, error) => {
                let Some(frame) = &self.frame else { return Err(error) };
                state.complain(&error);
                state.busy_since = None;
                if state.shown_figure().is_alike(&figure) {
                    state.tools.carried = None;
                    let mut good = self.last_good.clone().unwrap_or_else(|| frame.figure.clone());
                    // The position stays, so that the lecture can go on. The old caption must not.
                    if state.course.position.is_some() && state.figure == state.home {
                        (good.title, good.formula) = ("This step cannot be drawn".into(), String::new());
                        good.description = format!("{error:#}. The picture is the one before.");
                    }
                    state.fall_back(good);
                }
            }
            Report::Thumbnail(position, figure, picture) => {
                if state.course.step(position).is_some_and(|step| step.figure == *figure) {
                    let texture =
                        picture.map(|picture| picker::texture(context, THUMBNAIL_SIZE, picture.data()));
                    state.thumbnails.insert(position, texture);
                }
            }
            Report::Stopped => anyhow::bail!("drawing stopped unexpectedly"),
        }
        Ok(())
    }

    /// The program must end. Saves the figure, unless it was never shown, and says where.
    pub fn rescue(&self, error: Error, figure: &Figure) -> Error {
        match self.frame.is_some().then(|| saving::figure_into(&self.captures, figure)) {
            Some(Ok(path)) => {
                anyhow!("{error:#}. Your figure is saved; go on with: texelscope {}", path.display())
            }
            _ => error,
        }
    }
}

fn open(mut opened: Opened, state: &mut State) -> Result<()> {
    let is_reloaded = opened.file.is_some() && opened.file == state.file;
    let lesson = opened.lesson.take();
    let figure = opened.apply(Some(state.figure.clone())).unwrap_or_default();
    opened.left_out(&figure).into_iter().for_each(|news| state.tell(news));
    match (opened.file, lesson) {
        (Some(file), Some(lesson)) => {
            state.own_lesson = file.display().to_string();
            state.file = Some(file);
            state.open_lesson(lesson, is_reloaded)?;
        }
        // The user has gone on to a step since.
        (Some(_), None) if is_reloaded && state.course.position.is_some() => {}
        (Some(file), None) => {
            (state.file, state.course.position) = (Some(file), None);
            state.open(figure);
        }
        (None, _) => state.show(figure),
    }
    state.remember();
    Ok(())
}
