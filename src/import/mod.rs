//! Opening the files that users bring, told apart by their content.

mod archive;
pub mod capture;

use crate::content::image::{self, cube};
use crate::content::material::MAPS;
use crate::content::{files, model};
use crate::figure::draft::Draft;
use crate::figure::lesson::{Document, Lesson};
use crate::figure::schema::{Alpha, Key, Layout, Reflection, Relief, Scene, Shading, Source};
use crate::figure::stage::Stage;
use crate::figure::{Figure, Pane, file_roles, paths, text};
use crate::resolve::Usage;
use anyhow::{Context, Result, ensure};
use std::path::{Path, PathBuf};

/// No figure is near this size, so a larger file is something else.
const LARGEST_FIGURE: u64 = 1 << 20;

#[derive(Default)]
pub struct Opened {
    /// Of a lesson, its first step.
    figure: Option<Figure>,
    pub lesson: Option<Lesson>,
    /// Where either came from.
    pub file: Option<PathBuf>,
    shaders: Vec<(&'static Stage, PathBuf)>,
    mesh: Option<PathBuf>,
    environment: Option<PathBuf>,
    images: Vec<PathBuf>,
    has_folder: bool,
    /// The one that they will be shown in, if that is settled.
    scene: Option<Scene>,
}

impl Opened {
    pub fn read(paths: &[PathBuf], scene: Option<Scene>) -> Result<Self> {
        let mut opened = Self { scene, ..Self::default() };
        for path in paths {
            let real = paths::real(path);
            if path.is_dir() {
                opened.add_folder(&real)?;
            } else {
                opened.add_file(path, real)?;
            }
        }
        if let Some(six) = opened.images.first().and_then(|first| cube::six_files(first))
            && six.iter().all(|face| opened.images.contains(face))
        {
            opened.images.retain(|image| !six.contains(image));
            opened.environment = six.into_iter().next();
        }
        Ok(opened)
    }

    /// Whether an image is a colour texture whatever its name and shape suggest.
    fn are_pictures(&self) -> bool {
        matches!(self.scene, Some(Scene::Flat | Scene::Ground | Scene::Wall))
    }

    fn add_folder(&mut self, folder: &Path) -> Result<()> {
        if cube::six_files(folder).is_some() {
            self.environment = Some(folder.into());
            return Ok(());
        }
        let mut found = Vec::new();
        for inner in [folder.to_owned(), folder.join("textures")].iter().filter(|inner| inner.is_dir()) {
            let entries = inner.read_dir().with_context(|| format!("cannot open {}", inner.display()))?;
            found.extend(
                entries.flatten().map(|entry| entry.path()).filter(|path| {
                    !file_roles::roles(path).is_empty() && !files::name(path).starts_with('.')
                }),
            );
        }
        found.retain(|path| files::read_start(path, 64).is_ok_and(|start| image::is_image(&start)));
        found.sort();
        ensure!(
            !found.is_empty(),
            "cannot read {}: it has no images with names such as color, normal or posx; for a mesh, name its file",
            folder.display()
        );
        self.images.extend(found);
        self.has_folder = true;
        Ok(())
    }

    fn add_file(&mut self, path: &Path, real: PathBuf) -> Result<()> {
        let start = files::read_start(&real, LARGEST_FIGURE)?;
        if archive::is_archive(&start) {
            let inside = archive::unpack(path)?;
            ensure!(
                !archive::is_archive(&files::read_start(&inside, 4)?),
                "cannot read {}: its lesson is a zip too",
                path.display()
            );
            self.add_file(&inside, inside.clone())?;
            self.file = Some(real);
            return Ok(());
        }
        let figure_text = match capture::figure_text(path) {
            Some(text) => text,
            None if image::is_image(&start) && !self.are_pictures() && image::is_environment(&real)? => {
                self.environment = Some(real);
                return Ok(());
            }
            None if image::is_image(&start) => {
                self.images.push(real);
                return Ok(());
            }
            None if paths::is_shader(path) => {
                self.shaders.push((Stage::of_source(&text::decode(&start)), real));
                return Ok(());
            }
            None if model::is_model(path, &start) => {
                self.mesh = Some(real);
                return Ok(());
            }
            // These come along when all of a mesh's files are dropped at once.
            None if Self::is_companion(path) => return Ok(()),
            None => text::decode(&start).into_owned(),
        };
        let document = files::decoding(path.display(), || {
            let is_text = !figure_text.chars().any(|c| c.is_control() && !c.is_whitespace());
            ensure!(
                is_text && (figure_text.len() as u64) < LARGEST_FIGURE,
                "it is not a figure, a lesson, an image or a mesh"
            );
            Document::from_toml(&figure_text, paths::folder_of(path))
        })?;
        (self.figure, self.lesson) = match document {
            Document::Figure(figure) => (Some(figure), None),
            Document::Lesson(lesson) => (Some(lesson.steps[0].figure.clone()), Some(lesson)),
        };
        self.file = Some(real);
        Ok(())
    }

    fn is_companion(path: &Path) -> bool {
        path.extension()
            .is_some_and(|kind| ["mtl", "bin"].iter().any(|known| kind.eq_ignore_ascii_case(known)))
    }

    /// Says so, if an image that was named has lost its place in `figure` to another.
    pub fn left_out(&self, figure: &Figure) -> Option<String> {
        let is_unused = |image: &&PathBuf| !self.has_folder && figure.files().all(|used| used != *image);
        let names: Vec<_> = self.images.iter().filter(is_unused).map(|image| files::name(image)).collect();
        (!names.is_empty())
            .then(|| format!("{} left out: another image is for the same map", names.join(", ")))
    }

    /// Its lesson, ready to be edited.
    pub fn draft(&self) -> Result<Option<Draft>> {
        let file = |lesson: &Lesson| self.file.clone().filter(|file| is_source_of(file, lesson));
        self.lesson.as_ref().map(|lesson| Draft::open(lesson.clone(), file(lesson))).transpose()
    }

    /// Makes it a step of the lesson, and not the first.
    pub fn start_at(&mut self, figure: Figure) {
        self.figure = Some(figure);
    }

    /// A shader goes into the last pane. A figure or a capture replaces `figure`, and the other files go into every pane.
    pub fn apply(&self, figure: Option<Figure>) -> Option<Figure> {
        let mut figure = self.figure.clone().or(figure);
        for (stage, file) in &self.shaders {
            let figure = figure.get_or_insert_with(|| beside_rival(stage));
            let last = figure.panes.len() - 1;
            figure.panes[last].use_own(stage, file.clone());
            figure.panes[last].reset(Key::Label);
        }
        if self.mesh.is_none() && self.environment.is_none() && self.images.is_empty() {
            return figure;
        }
        let is_new = figure.is_none();
        let mut figure = figure.unwrap_or_default();
        figure.description.clear();
        figure.formula.clear();
        for pane in &mut figure.panes {
            if let Some(mesh) = &self.mesh {
                pane.show_mesh(Source::File(mesh.clone()));
                // The file's own materials are what the user has come to see.
                let material = MAPS.map(|(_, key)| key).into_iter().chain([
                    Key::OpacityMap,
                    Key::Relief,
                    Key::Shading,
                    Key::Alpha,
                    Key::Projector,
                ]);
                material
                    .chain([Key::AddressU, Key::AddressV, Key::UvScale, Key::UvRotation, Key::UvOffset])
                    .for_each(|key| pane.reset(key));
            } else if is_new {
                pane.set(
                    Key::Scene,
                    self.scene.unwrap_or(if self.images.len() == 1 { Scene::Cube } else { Scene::Sphere }),
                );
            }
            if let Some(environment) = &self.environment {
                pane.set(Key::Environment, Source::File(environment.clone()));
                if !Usage::alone(pane).uses(Key::Environment) {
                    match is_new && self.images.is_empty() && self.mesh.is_none() {
                        true => pane.set(Key::Reflection, Reflection::Cube),
                        false => pane.set(Key::Backdrop, crate::figure::schema::Backdrop::Environment),
                    }
                }
            }
            let is_picture = |image: &Path| {
                self.are_pictures() || is_new && self.mesh.is_none() && file_roles::is_doubtful(image)
            };
            set_maps(
                pane,
                &self.images,
                !self.has_folder && matches!(&self.images[..], [only] if is_picture(only)),
            );
        }
        Some(figure)
    }
}

/// Whether saving the lesson belongs in the file that it came from: not in a zip, nor in a figure's.
pub fn is_source_of(file: &Path, lesson: &Lesson) -> bool {
    !lesson.text.is_empty() && files::read_start(file, 4).is_ok_and(|start| !archive::is_archive(&start))
}

/// Where a stage of one's own is tried if nothing else is asked for.
fn beside_rival(Stage { scenes, rival: (rival, measure), .. }: &Stage) -> Figure {
    let pane = Pane::default().with_words(&format!("{} {rival}", scenes[0])).expect("an exercise's settings");
    let mut figure =
        Figure { layout: Layout::Columns, measure: *measure, panes: vec![pane], ..Figure::default() };
    figure.set_pane_count(2);
    figure
}

/// Each image goes where its name says, and the techniques that show those maps are switched on.
fn set_maps(pane: &mut Pane, images: &[PathBuf], as_pictures: bool) {
    let roles = |image: &Path| if as_pictures { &[] } else { file_roles::roles(image) };
    let mut ordered: Vec<_> = images.iter().collect();
    // The last for a setting wins: a map of its own over a packed one, and green up over green down.
    ordered.sort_by_key(|image| {
        (!roles(image).is_empty(), !file_roles::is_packed(image), !file_roles::has_green_down(image))
    });
    let keys = |image: &Path| if roles(image).is_empty() { &[Key::Texture] } else { roles(image) };
    let has = |key: Key| images.iter().any(|image| keys(image).contains(&key));
    if has(Key::Texture) {
        MAPS.map(|(_, key)| key)
            .into_iter()
            .chain([Key::OpacityMap, Key::NormalGreen, Key::Layer])
            .for_each(|key| pane.reset(key));
    }
    for image in ordered {
        keys(image).iter().for_each(|key| pane.set(*key, Source::File(image.clone())));
    }
    let settings = pane.settings();
    if !pane.has_chosen(Key::Relief) || settings.relief == Relief::None {
        match (has(Key::HeightMap), has(Key::NormalMap)) {
            (true, _) => pane.set(Key::Relief, Relief::Occlusion),
            (_, true) => pane.set(Key::Relief, Relief::Normal),
            _ => {}
        }
    }
    if has(Key::MetalnessMap) {
        pane.set(Key::Shading, Shading::Pbr);
    }
    if has(Key::OpacityMap) && settings.alpha == Alpha::Opaque {
        pane.set(Key::Alpha, Alpha::Test);
    }
}

/// Finds out before any drawing whether the figure can be drawn.
pub fn make_ready(figure: &mut Figure) -> Result<()> {
    expand_folders(figure)?;
    figure.check()?;
    figure.check_files()
}

/// `texture=FOLDER` stands for the material in that folder.
fn expand_folders(figure: &mut Figure) -> Result<()> {
    for pane in &mut figure.panes {
        if let Source::File(folder) = pane.settings().texture
            && folder.is_dir()
        {
            let mut material = Pane::default();
            set_maps(&mut material, &Opened::read(&[folder], None)?.images, false);
            pane.reset(Key::Texture);
            *pane = pane.over(&material);
        }
    }
    Ok(())
}
