//! The figure, and the little else that the window remembers.

use super::course::Course;
use super::history::History;
use super::launch::Launch;
use super::panel_state::{CaptureOptions, CodeView, PANEL_WIDTH, Picker};
use super::tools::Tools;
use crate::app::worker::messages::{Output, Used};
use crate::explain::Handle;
use crate::export::autosave::Recovered;
use crate::figure::schema::{Choice, Key, Scene, Settings, Value};
use crate::figure::{Figure, Pane, Rect};
use crate::resolve::{Loaded, Usage};
use glam::{UVec2, Vec2};
use std::collections::HashMap;
use std::io::Write;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

pub struct State {
    pub figure: Figure,
    /// The figure as it was opened.
    pub home: Figure,
    pub history: History,
    pub course: Course,
    /// Whether the user has gone from step to step, or has come to.
    pub is_stepping: bool,
    /// The picture's, in pixels.
    pub size: [u32; 2],
    /// The pixels to the left of it.
    pub margin: u32,
    /// The window's, in egui's points.
    window: Vec2,
    /// The pane that keys and the panel change.
    pub active: usize,
    /// For each pane of the last picture.
    pub used: Vec<Used>,
    pub handles: Vec<(usize, Handle)>,
    /// When the clock was last read, while it runs.
    pub playing: Option<Instant>,
    /// The panes that turning the split screen off has put aside.
    pub hidden_panes: Option<Figure>,
    pub tools: Tools,
    pub capture_options: CaptureOptions,
    /// The path of the lesson that steps are added to.
    pub own_lesson: String,
    /// An earlier window's unsaved work.
    pub offered: Option<Recovered>,
    pub notice: Option<Notice>,
    /// Shown until its cause is mended.
    pub standing_error: Option<String>,
    pub device_name: String,
    pub panel_wanted: bool,
    pub presenting: bool,
    pub code: Option<CodeView>,
    pub picker: Option<Picker>,
    /// By the step's position. One that cannot be drawn has none.
    pub thumbnails: HashMap<usize, Option<egui::TextureHandle>>,
    pub unused_settings_shown: bool,
    pub help_shown: bool,
    /// What the worker is to do next.
    pub requests: Vec<Request>,
    /// A wish for full screen on, off, or the other way.
    pub full_screen: Option<Option<bool>>,
    /// The figure's or the lesson's, to open again if it changes.
    pub file: Option<PathBuf>,
    /// Since when the picture has lagged behind the figure.
    pub busy_since: Option<Instant>,
    pub quitting: bool,
}

#[derive(Debug, PartialEq)]
pub enum Request {
    Export(Output),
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
        let Launch { figure, course, file, presenting, .. } = launch;
        let opened_lesson = file.clone().filter(|_| course.position.is_some());
        let mut state = Self {
            size: [1, 1],
            margin: 0,
            window: Vec2::ONE,
            active: figure.panes.len() - 1,
            // A figure that has a size of its own gets the whole window.
            panel_wanted: figure.size.is_none(),
            capture_options: CaptureOptions {
                size: launch.capture_size,
                enlarge: figure.enlarge,
                backdrop: None,
            },
            is_stepping: presenting || opened_lesson.is_some(),
            own_lesson: opened_lesson.unwrap_or(launch.captures.join("my-lesson.toml")).display().to_string(),
            home: figure.clone(),
            figure,
            history: History::default(),
            course,
            used: Vec::new(),
            handles: Vec::new(),
            playing: None,
            hidden_panes: None,
            tools: Tools::default(),
            offered: Recovered::latest(),
            notice: None,
            standing_error: None,
            device_name,
            presenting,
            code: None,
            picker: None,
            thumbnails: HashMap::new(),
            unused_settings_shown: false,
            help_shown: false,
            requests: Vec::new(),
            full_screen: None,
            file,
            busy_since: None,
            quitting: false,
        };
        if state.offered.is_some() {
            state.notify("There is unsaved work from last time. Enter restores it.".into(), false, 8);
        }
        state.remember();
        state
    }

    /// Shows it, and makes it what a reset goes back to.
    pub fn open(&mut self, figure: Figure) {
        self.active = usize::MAX;
        self.home = figure.clone();
        self.show(figure);
    }

    /// Gives the picture what the panels leave of a window of this many pixels.
    pub fn fit_window(&mut self, size: [u32; 2], pixels_per_point: f32) {
        if size[0] > 0 && size[1] > 0 {
            self.window = UVec2::from(size).as_vec2() / pixels_per_point;
            let taken =
                (Vec2::new(self.side_width(), self.caption_height()) * pixels_per_point).round().as_uvec2();
            let [width, height] = UVec2::from(size).saturating_sub(taken).max(UVec2::ONE).into();
            // A caption must not change the shape that the figures are made for.
            self.size = [if taken.y > 0 { width.min(height * 16 / 9) } else { width }, height];
            self.margin = (width - self.size[0]) / 2;
        }
    }

    /// Where the picture is in the window.
    pub fn place(&self) -> Rect {
        Rect::at(UVec2::new(self.margin, 0), self.size)
    }

    /// Of the code or the panel.
    pub fn side_width(&self) -> f32 {
        match &self.code {
            // A line of 100 characters fits, with its number, until that leaves too little picture.
            Some(_) => (66.0 * self.code_size()).clamp(0.4 * self.window.x, 0.68 * self.window.x).floor(),
            None if self.shows_panel() => PANEL_WIDTH,
            None => 0.0,
        }
    }

    /// Of the code's letters. While presenting, they start at a size that a hall can read.
    pub fn code_size(&self) -> f32 {
        let usual = (0.52 * self.window.x / 66.0).clamp(9.0, 22.0).max(if self.presenting {
            self.window.y / 45.0
        } else {
            0.0
        });
        usual * self.code.as_ref().map_or(1.0, CodeView::zoom)
    }

    pub fn caption_height(&self) -> f32 {
        let Figure { title, description, formula, .. } = &self.figure;
        let is_shown = self.presenting && [title, description, formula].iter().any(|text| !text.is_empty());
        if is_shown { (0.19 * self.window.y).floor() } else { 0.0 }
    }

    pub fn has_room_for_panel(&self) -> bool {
        self.window.x >= 2.0 * PANEL_WIDTH && !self.presenting && self.code.is_none()
    }

    pub fn show(&mut self, figure: Figure) {
        self.active = self.active.min(figure.panes.len() - 1);
        self.figure = figure;
        self.hidden_panes = None;
    }

    pub fn shows_panel(&self) -> bool {
        self.panel_wanted && self.has_room_for_panel()
    }

    pub fn pane(&mut self) -> &mut Pane {
        &mut self.figure.panes[self.active]
    }

    /// What the worker has read of a pane's files, if it has.
    fn loaded(&self, index: usize) -> Loaded {
        let files = |settings: &Settings| (settings.scene == Scene::Mesh).then(|| settings.mesh.clone());
        let own = self.figure.panes[index].settings();
        let with_mesh = self.used.iter().find(|used| files(&used.settings) == files(&own));
        let with_filter = self.used.iter().find(|used| used.settings.filter_file == own.filter_file);
        Loaded {
            model: with_mesh.and_then(|used| used.loaded.model.clone()),
            filter_source: with_filter.and_then(|used| used.loaded.filter_source.clone()),
            colors: None,
        }
    }

    /// A pane with the defaults that its mesh has given it.
    pub fn fitted(&self, index: usize) -> Pane {
        let pane = &self.figure.panes[index];
        self.loaded(index).model.map_or(pane.clone(), |model| pane.fitted(&model.fit))
    }

    /// Which settings have an effect on the active pane.
    pub fn usage(&self) -> Arc<Usage> {
        Usage::of(&self.figure, self.active, &self.loaded(self.active))
    }

    /// The active pane's.
    pub fn settings(&self) -> Settings {
        self.fitted(self.active).settings()
    }

    /// The panes that a change to `key` reaches. Panes share a world and a camera, unless the figure
    /// is about a difference between them. A diagram shares all with the pictures that it explains.
    pub(super) fn reached(&mut self, key: Key) -> impl Iterator<Item = &mut Pane> {
        let (active, own) = (self.active, self.pane().settings());
        let alike = move |pane: &Pane| {
            let other = pane.settings();
            let explains = own.view.is_mechanism() || other.view.is_mechanism();
            let is_shared =
                key.declaration().group.is_shared() || explains && !matches!(key, Key::View | Key::Label);
            is_shared && other.scene == own.scene && other.get(key) == own.get(key)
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
        let moves = self.playing.is_some() && self.figure.moves();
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
