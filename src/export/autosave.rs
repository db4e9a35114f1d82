//! Work that has not been saved, kept on disk so that it survives a quit or a crash.
//!
//! Each window writes a file of its own and holds a lock beside it, so a file whose lock is free
//! was left by a window that has gone.

use super::atomic;
use crate::figure::{Figure, paths};
use anyhow::{Context, Result};
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Sender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, SystemTime};

/// Of those that nobody has restored or discarded.
const MOST_KEPT: usize = 20;

fn folder() -> Option<PathBuf> {
    Some(dirs::state_dir().or_else(dirs::data_local_dir)?.join("texelscope/unsaved"))
}

/// What an earlier window left.
pub struct Recovered {
    pub figure: Figure,
    path: PathBuf,
}

fn remove(path: &Path) {
    let _ = [path, &path.with_extension("lock")].map(fs::remove_file);
}

impl Recovered {
    pub fn latest() -> Option<Self> {
        let is_left = |path: &PathBuf| {
            path.extension().is_some_and(|kind| kind == "toml")
                && File::open(path.with_extension("lock")).ok().is_none_or(|lock| lock.try_lock().is_ok())
        };
        let mut paths: Vec<_> =
            folder()?.read_dir().ok()?.flatten().map(|entry| entry.path()).filter(is_left).collect();
        paths.sort_by_cached_key(|path| {
            std::cmp::Reverse(path.metadata().and_then(|file| file.modified()).ok())
        });
        paths.iter().skip(MOST_KEPT).for_each(|path| remove(path));
        paths.into_iter().find_map(|path| {
            let figure = Figure::from_toml(&fs::read_to_string(&path).ok()?, paths::folder_of(&path)).ok()?;
            Some(Self { figure, path })
        })
    }

    pub fn discard(self) {
        remove(&self.path);
    }
}

/// Writes on a thread of its own.
pub struct Autosave {
    figures: Option<Sender<Option<Figure>>>,
    thread: Option<JoinHandle<()>>,
}

impl Autosave {
    /// `complain` hears of the first failure.
    pub fn start(complain: impl FnOnce(anyhow::Error) + Send + 'static) -> Self {
        const PAUSE: Duration = Duration::from_millis(250);
        let (figures, received) = mpsc::channel();
        let thread = thread::spawn(move || {
            let (mut own, mut complain) = (None, Some(complain));
            while let Ok(first) = received.recv() {
                if let Err(error) = write(received.try_iter().last().unwrap_or(first), &mut own)
                    && let Some(tell) = complain.take()
                {
                    tell(error.context("unsaved work will not survive a quit"));
                }
                thread::park_timeout(PAUSE);
            }
        });
        Self { figures: Some(figures), thread: Some(thread) }
    }

    /// `None` once all is saved.
    pub fn keep(&self, figure: Option<Figure>) {
        if let Some(figures) = &self.figures {
            let _ = figures.send(figure);
        }
    }
}

/// `own` is this window's file with its lock, while it has one.
fn write(figure: Option<Figure>, own: &mut Option<(PathBuf, File)>) -> Result<()> {
    let Some(figure) = figure else {
        own.take().into_iter().for_each(|(path, _)| remove(&path));
        return Ok(());
    };
    let folder = folder().context("there is no home folder")?;
    let (path, _) = match own {
        Some(own) => own,
        None => {
            fs::create_dir_all(&folder)?;
            let seconds = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs();
            let path = folder.join(format!("{seconds}-{}.toml", std::process::id()));
            let lock = File::create(path.with_extension("lock"))?;
            // Some network drives have no locks. Another window may then offer this work too early.
            let _ = lock.try_lock();
            own.insert((path, lock))
        }
    };
    atomic::replace(path, |file| Ok(file.write_all(figure.to_toml(&folder).as_bytes())?))
}

impl Drop for Autosave {
    fn drop(&mut self) {
        self.figures = None;
        let _ = self.thread.take().inspect(|thread| thread.thread().unpark()).map(JoinHandle::join);
    }
}
