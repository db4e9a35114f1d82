//! Exporting one figure, as a still picture or an animation. `texelscope render` and the window's
//! Export dialog both do it through this module.
//!
//! There are three stages, so that a mistake is reported before any slow work. [`FigureFile::new`]
//! checks the file's name, before the figure is read. [`FigureExport::new`] decides which frames to
//! draw, before a GPU is opened. [`FigureExport::save`] draws them and writes the file.

use super::animation::Animation;
use super::consent::{Consent, Risk};
use super::format::Format;
use super::frame_names::FrameNames;
use super::overwriting::ReplacedFiles;
use super::video::Ffmpeg;
use super::{Still, atomic, capture, standard_output, svg};
use crate::content::captures;
use crate::figure::schema::Key;
use crate::figure::{Figure, UsageError, paths};
use crate::import::Inputs;
use crate::render::Renderer;
use crate::resolve::Usage;
use anyhow::Result;
use std::io::Write;
use std::path::{Path, PathBuf};

const MIN_FPS: f64 = 0.1;

/// The length and frame rate of an animation, as the user asked for them.
#[derive(Clone, Copy)]
pub struct Timing {
    pub frames: u32,
    /// Frames per second.
    pub fps: f64,
}

/// The file that a figure is to be saved in.
pub struct FigureFile {
    path: PathBuf,
    format: Format,
    timing: Option<Timing>,
}

impl FigureFile {
    /// Chooses the format from `path`. If there is no `timing`, a format that holds an animation
    /// gets the figure's whole animation. The path `-` sends a PNG to standard output.
    pub fn new(path: &Path, timing: Option<Timing>) -> Result<Self, UsageError> {
        let format = match timing {
            Some(_) if standard_output::is_named_by(path) => Format::Apng,
            Some(_) => Format::for_animation(path)?,
            None => Format::for_figure(path)?,
        };
        if let (Some(Timing { fps, .. }), Some(max_fps)) = (timing, format.max_fps())
            && !(MIN_FPS..=max_fps).contains(&fps)
        {
            return Err(UsageError(format!(
                "--fps must be from {MIN_FPS} to {max_fps} in this format ({}), not {fps}",
                format.descriptor().name
            )));
        }
        Ok(Self {
            path: path.into(),
            format,
            timing,
        })
    }

    /// Returns whether the file is to be a still picture of `figure`, and is one already.
    fn is_capture_of(&self, figure: &Figure) -> bool {
        let is_still =
            self.format == Format::Png && self.path.is_file() && !captures::is_animated(&self.path);
        is_still
            && captures::figure_text(&self.path)
                .and_then(|toml| Figure::from_toml(&toml, paths::folder_of(&self.path)).ok())
                .is_some_and(|stored| stored == *figure)
    }

    fn write(&self, write: impl FnOnce(&mut dyn Write) -> Result<()>) -> Result<()> {
        if standard_output::is_named_by(&self.path) {
            standard_output::send(write)
        } else {
            atomic::deliver(&self.path, write)
        }
    }
}

/// A figure that is ready to be drawn and saved.
pub struct FigureExport {
    file: FigureFile,
    figure: Figure,
    /// The frames to draw. A still picture has one.
    animation: Animation,
    inputs: Inputs,
}

impl FigureExport {
    /// `inputs` says where the figure came from. Fails if saving would replace one of those files,
    /// or a file that the figure names.
    pub fn new(mut figure: Figure, file: FigureFile, mut inputs: Inputs) -> Result<Self> {
        inputs.add_figure(&figure);
        if file.is_capture_of(&figure) {
            // Drawing a capture again, with no change to its figure, loses nothing.
            inputs.opened.remove(&atomic::destination(&file.path));
        }

        let (animation, figure) = match file.timing {
            Some(timing) => {
                fit_period(&mut figure, timing);
                (Animation::real_time(timing.frames, timing.fps), figure)
            }
            None if file.format.max_fps().is_some() => Animation::whole(&figure),
            None => (Animation::real_time(1, 1.0), figure),
        };
        let export = Self {
            file,
            figure,
            animation,
            inputs,
        };
        ReplacedFiles::among(export.outputs()).check_named(&export.inputs)?;
        Ok(export)
    }

    /// Returns the figure as it will be drawn, with any changes that its animation needs.
    pub fn figure(&self) -> &Figure {
        &self.figure
    }

    /// Returns the number of frames in the animation, or `None` for a still picture.
    pub fn frame_count(&self) -> Option<u32> {
        let is_animation = self.file.format.max_fps().is_some();
        is_animation.then_some(self.animation.frames)
    }

    /// Draws and saves the figure, and passes each drawn picture to `on_frame`. Returns a warning
    /// for the user if the file was saved but has a drawback.
    pub fn save(
        &self,
        renderer: &mut Renderer,
        mut on_frame: impl FnMut(&Still),
    ) -> Result<Option<&'static str>> {
        self.check_outputs(renderer)?;
        let mut warning = None;
        match self.file.format {
            Format::Png => on_frame(&self.save_png(renderer)?),
            Format::Svg => on_frame(&svg::save(renderer, &self.figure, &self.file.path)?),
            Format::Mp4 => warning = self.save_mp4(renderer, on_frame)?,
            Format::Gif => self.save_gif(renderer, on_frame)?,
            Format::Apng => self.save_apng(renderer, on_frame)?,
            Format::NumberedPngs => self.save_numbered_pngs(renderer, on_frame)?,
            Format::PowerPoint | Format::Pdf | Format::WebPage | Format::Zip => {
                unreachable!("a lesson's format is never chosen for a figure")
            }
        }
        Ok(warning)
    }

    /// Fails, before anything is drawn, if a file would be lost or cannot be written.
    fn check_outputs(&self, renderer: &mut Renderer) -> Result<()> {
        let replaced = ReplacedFiles::among(self.outputs());
        if !replaced.is_empty() {
            // The renderer reads the figure's meshes now, and keeps them for drawing. Its job's
            // watcher learns of their textures, so a large mesh need not be read twice.
            let original_job = renderer.job().clone();
            let job = original_job.with_new_watcher();
            renderer.set_job(job.clone());
            let resolved = renderer.resolve(&self.figure, self.figure.size_or_default());
            renderer.set_job(original_job);
            resolved?;
            replaced.check_all(&job, &self.inputs)?;
        }

        // A user who names a file means to replace it. In a folder, it is we who choose the names.
        let is_folder = self.file.format == Format::NumberedPngs
            && FrameNames::from_pattern(&self.file.path).is_none();
        if is_folder {
            let users_files = replaced.not_written_by_export();
            Consent::Nothing.require(Risk::ReplacingUsersFiles, users_files)?;
        }
        replaced.check_writable()?;
        match self.outputs().first() {
            Some(first) => atomic::check_writable(first),
            None => Ok(()),
        }
    }

    /// Returns every file that will be written.
    fn outputs(&self) -> Vec<PathBuf> {
        let path = &self.file.path;
        if standard_output::is_named_by(path) {
            Vec::new()
        } else if self.file.format == Format::NumberedPngs {
            let names = FrameNames::new(path);
            let frames = 0..self.animation.frames;
            frames.map(|frame| names.path(frame)).collect()
        } else {
            vec![path.clone()]
        }
    }

    fn save_png(&self, renderer: &mut Renderer) -> Result<Still> {
        let still = super::draw_still(renderer, &self.figure, self.figure.size_or_default())?;
        let folder = paths::folder_of(&self.file.path);
        self.file
            .write(|file| capture::encode(file, &still.picture, &self.figure, folder))?;
        Ok(still)
    }

    /// Returns a warning if ffmpeg had to use an encoding that browsers cannot play.
    fn save_mp4(
        &self,
        renderer: &mut Renderer,
        on_frame: impl FnMut(&Still),
    ) -> Result<Option<&'static str>> {
        let frames = self.animation.draw(renderer, &self.figure, on_frame)?;
        let ffmpeg = Ffmpeg::find()?;
        atomic::deliver_by_name(&self.file.path, |temporary| {
            ffmpeg.write(temporary, frames, self.animation.fps)
        })?;
        Ok(ffmpeg.warning())
    }

    fn save_gif(&self, renderer: &mut Renderer, on_frame: impl FnMut(&Still)) -> Result<()> {
        let frames = self.animation.draw(renderer, &self.figure, on_frame)?;
        self.file
            .write(|file| self.animation.write_gif(file, frames))
    }

    fn save_apng(&self, renderer: &mut Renderer, on_frame: impl FnMut(&Still)) -> Result<()> {
        let folder = paths::folder_of(&self.file.path);
        let frames = self.animation.draw(renderer, &self.figure, on_frame)?;
        self.file.write(|file| {
            self.animation
                .write_apng(file, frames, &self.figure, folder)
        })
    }

    fn save_numbered_pngs(
        &self,
        renderer: &mut Renderer,
        on_frame: impl FnMut(&Still),
    ) -> Result<()> {
        let names = FrameNames::new(&self.file.path);
        let frames = self.animation.draw(renderer, &self.figure, on_frame)?;
        for (frame, picture) in (0..).zip(frames.pictures) {
            let figure = self.animation.figure_at_frame(&self.figure, frame);
            capture::save_as(&names.path(frame), &picture?, &figure)?;
        }
        Ok(())
    }
}

/// Makes a dolly (a camera move in and out) or a sweep (an animated setting) go there and back
/// exactly once during the animation, so that it loops without a jump. A pane whose `period` the
/// user has set is left alone.
fn fit_period(figure: &mut Figure, timing: Timing) {
    // The limits are those of the `period` setting.
    let seconds = (f64::from(timing.frames) / timing.fps).clamp(0.01, 3600.0) as f32;
    for pane in &mut figure.panes {
        if pane.has_chosen(Key::Period) {
            continue;
        }
        if !figure.sweeps.is_empty() || Usage::alone(pane).uses(Key::Period) {
            pane.set(Key::Period, seconds);
        }
    }
}
