//! The figure, and the little else that the window remembers.

use super::Launch;
use super::tools::Tools;
use crate::figure::fit::Fit;
use crate::figure::schema::{Choice, Key, Scene, Settings, Source, Value};
use crate::figure::{Figure, Pane, paths};
use std::io::Write;
use std::path::PathBuf;
use std::time::{Duration, Instant};

pub struct State {
    pub figure: Figure,
    /// The picture's, in pixels.
    pub size: [u32; 2],
    /// The pane that keys and the panel change.
    pub active: usize,
    pub preset: Option<usize>,
    /// When the clock was last read, while it runs.
    pub playing: Option<Instant>,
    /// The panes that turning the split screen off has put aside.
    pub put_aside: Option<Figure>,
    pub tools: Tools,
    pub notice: Option<Notice>,
    pub device_name: String,
    pub panel_wanted: bool,
    pub has_room_for_panel: bool,
    pub idle_settings_shown: bool,
    pub help_shown: bool,
    /// What the window is to do next.
    pub requests: Vec<Request>,
    /// The files to open again if they change.
    pub figure_files: Vec<PathBuf>,
    pub fits: Vec<(Source, Fit)>,
    /// Since when the picture has lagged behind the figure.
    pub busy_since: Option<Instant>,
    pub quitting: bool,
}

#[derive(Debug, PartialEq)]
pub enum Request {
    Capture,
    FullScreen,
    Dialog,
    Paste,
    Open(Vec<PathBuf>),
}

pub struct Notice {
    pub text: String,
    pub is_error: bool,
    pub until: Instant,
}

impl State {
    pub fn new(launch: Launch, device_name: String) -> Self {
        Self {
            size: [1, 1],
            active: launch.figure.panes.len() - 1,
            // A figure that has a size of its own gets the whole window.
            panel_wanted: launch.figure.size.is_none(),
            has_room_for_panel: true,
            figure: launch.figure,
            preset: launch.preset,
            playing: None,
            put_aside: None,
            tools: Tools::default(),
            notice: None,
            device_name,
            idle_settings_shown: false,
            help_shown: false,
            requests: Vec::new(),
            figure_files: launch
                .files
                .iter()
                .filter(|_| launch.files.len() == 1)
                .map(|path| paths::real(path))
                .collect(),
            fits: Vec::new(),
            busy_since: None,
            quitting: false,
        }
    }

    pub fn show(&mut self, figure: Figure) {
        self.active = self.active.min(figure.panes.len() - 1);
        self.figure = figure;
        self.put_aside = None;
    }

    pub fn shows_panel(&self) -> bool {
        self.panel_wanted && self.has_room_for_panel
    }

    pub fn pane(&mut self) -> &mut Pane {
        &mut self.figure.panes[self.active]
    }

    /// A pane with the defaults that its mesh has given it.
    pub fn fitted(&self, index: usize) -> Pane {
        let (pane, settings) = (&self.figure.panes[index], self.figure.panes[index].settings());
        let fit = self.fits.iter().find(|(mesh, _)| settings.scene == Scene::Mesh && *mesh == settings.mesh);
        fit.map_or(pane.clone(), |(_, fit)| pane.fitted(fit))
    }

    /// The active pane's.
    pub fn settings(&self) -> Settings {
        self.fitted(self.active).settings()
    }

    /// The panes that a change to `key` reaches. Panes share a world and a camera, unless the figure
    /// is about a difference between them.
    fn reached(&mut self, key: Key) -> impl Iterator<Item = &mut Pane> {
        let (active, own) = (self.active, self.pane().settings());
        let alike = move |pane: &Pane| {
            let other = pane.settings();
            key.declaration().group.is_shared() && other.scene == own.scene && other.get(key) == own.get(key)
        };
        self.figure
            .panes
            .iter_mut()
            .enumerate()
            .filter(move |(index, pane)| *index == active || alike(pane))
            .map(|(_, pane)| pane)
    }

    /// `None` gives the setting back its default.
    pub fn change(&mut self, key: Key, value: Option<Value>) {
        for pane in self.reached(key) {
            match &value {
                Some(Value::Choice(index)) if key == Key::Scene => pane.show_scene(Scene::ALL[*index]),
                Some(Value::Image(mesh)) if key == Key::Mesh => pane.show_mesh(mesh.clone()),
                Some(value) => pane.set(key, value.clone()),
                None => pane.reset(key),
            }
        }
    }

    pub fn set(&mut self, key: Key, value: impl Into<Value>) {
        self.change(key, Some(value.into()));
    }

    pub fn advance_clock(&mut self) {
        let moves = self.figure.panes.iter().any(|pane| pane.settings().moves());
        if let Some(last) = &mut self.playing {
            // A window that was hidden takes up where it left off.
            let passed = std::mem::replace(last, Instant::now()).elapsed().min(Duration::from_millis(500));
            self.figure.time += if moves { passed.as_secs_f64() } else { 0.0 };
        }
    }

    pub fn tell(&mut self, text: String) {
        self.notify(text, false, 4);
    }

    pub fn complain(&mut self, error: &anyhow::Error) {
        self.notify(format!("{error:#}"), true, 10);
    }

    fn notify(&mut self, text: String, is_error: bool, seconds: u64) {
        let _ = writeln!(std::io::stderr(), "{}{text}", if is_error { "error: " } else { "" });
        self.notice = Some(Notice { text, is_error, until: Instant::now() + Duration::from_secs(seconds) });
    }
}
