//! Searches a folder for a mesh, a cube map or the images of a material.
//!
//! A download from an asset website has no standard layout. It may hold one mesh in several
//! formats, previews beside the maps, or the maps in a subfolder. This module picks out the useful
//! files, and `opened.rs` decides which kind to open.

use super::report::SkippedFile;
use crate::content::image::{self, cube};
use crate::content::job::JobContext;
use crate::content::{download, files, model, unsupported};
use crate::figure::map_names::MapNames;
use crate::figure::{file_roles, paths};
use anyhow::{Context, Error, Result, anyhow};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

/// This limit keeps the search short if the user opens a huge folder by mistake. The opened folder
/// is the first level.
const MAX_LEVELS: usize = 4;

/// The files in a folder and its subfolders.
pub struct Folder {
    job: JobContext,
    root: PathBuf,
    /// The files, level by level from the top, and sorted by path within each level.
    files: Vec<PathBuf>,
}

/// The images of one material in a folder.
#[derive(Default)]
pub struct MaterialImages {
    pub images: Vec<PathBuf>,
    /// Whether one of the `images` was chosen as the colour map although its name suggests no map.
    pub has_guessed_color_map: bool,
    /// The other images nearby.
    pub skipped: Vec<SkippedFile>,
}

impl Folder {
    /// Lists the files in `root`. Hidden files, and subfolders that cannot be read, are ignored.
    pub fn read(job: &JobContext, root: &Path) -> Result<Self> {
        root.read_dir()
            .with_context(|| format!("cannot open {}", root.display()))?;

        Ok(Self {
            job: job.clone(),
            root: root.to_owned(),
            files: download::list_files(root, MAX_LEVELS),
        })
    }

    pub fn files(&self) -> &[PathBuf] {
        &self.files
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    pub fn first_with_extension(&self, extension: &str) -> Option<&PathBuf> {
        self.files
            .iter()
            .find(|file| paths::lowercase_extension(file) == extension)
    }

    pub fn archives(&self) -> impl Iterator<Item = &PathBuf> {
        let files = self.files.iter();
        files.filter(|file| paths::lowercase_extension(file) == "zip")
    }

    /// Returns the mesh files, with the preferred formats first.
    ///
    /// If there are maps at the top level, the folder is taken to be a material's. Meshes in its
    /// subfolders are then ignored.
    pub fn models(&self) -> Vec<&PathBuf> {
        let mut models = Vec::new();
        for (extension, _) in model::EXTENSIONS {
            let files = self.files.iter();
            models.extend(files.filter(|file| paths::lowercase_extension(file) == extension));
        }

        let is_at_top = |file: &Path| file.parent() == Some(self.root());
        let has_maps_at_top = self
            .files
            .iter()
            .any(|file| is_at_top(file) && has_map_name(file));
        if has_maps_at_top {
            models.retain(|model| is_at_top(model));
        }
        models
    }

    /// Returns the first folder, at any level, that holds the six faces of a cube map.
    pub fn cube_map_folder(&self) -> Option<&Path> {
        // Only face 0, which is +X, is looked for, so that each cube is tested once.
        self.files
            .iter()
            .filter(|file| file_roles::cube_face(file).is_some_and(|(face, _)| face == 0))
            .filter_map(|first_face| first_face.parent())
            .find(|folder| cube::find_face_files(folder).is_some())
    }

    /// Returns the images of the folder's first material.
    pub fn material_images(&self) -> MaterialImages {
        let Some(material_folder) = self.material_folder() else {
            return MaterialImages::default();
        };

        let mut images = Vec::new();
        let mut skipped = Vec::new();
        for file in &self.files {
            if !are_one_place(paths::folder_of(file), material_folder) {
                continue;
            }
            let first_bytes = self.first_bytes(file);
            if !image::is_image(&first_bytes) {
                // The user should hear of a map in an unsupported format, but not of other files.
                if has_map_name(file)
                    && let Err(error) = unsupported::reject_unsupported(file, &first_bytes)
                {
                    skipped.push(SkippedFile::new(file, error.to_string()));
                }
            } else {
                images.push(file.as_path());
            }
        }

        // A "named" image has a name that suggests a map, such as `wall_normal.png`.
        let names = &MapNames::of(&images);
        let (mut named, unnamed): (Vec<_>, Vec<_>) = images
            .into_iter()
            .partition(|file| !names.roles(file).is_empty());

        let guessed_color_map = guess_color_map(&named, &unnamed, names);
        for file in unnamed {
            if Some(file) != guessed_color_map {
                skipped.push(SkippedFile::new(
                    file,
                    "its name does not say which map it is",
                ));
            }
        }
        for file in remove_other_materials(&mut named, names) {
            skipped.push(SkippedFile::new(file, "it belongs to another material"));
        }

        let images = named.into_iter().chain(guessed_color_map);
        MaterialImages {
            images: images.map(Path::to_owned).collect(),
            has_guessed_color_map: guessed_color_map.is_some(),
            skipped,
        }
    }

    /// Returns the folder of the first image that has a map's name, or else of the first image.
    fn material_folder(&self) -> Option<&Path> {
        let is_image = |file: &Path| image::is_image(&self.first_bytes(file));
        let first_image = self
            .files
            .iter()
            .find(|file| has_map_name(file) && is_image(file))
            .or_else(|| self.files.iter().find(|file| is_image(file)))?;
        Some(paths::folder_of(first_image))
    }

    /// Returns the error for a folder in which nothing could be opened. If a file has a known but
    /// unsupported format, the error names it and says what to convert it to.
    pub fn nothing_to_open_error(&self) -> Error {
        const MAX_FILES_EXAMINED: usize = 100;

        for file in self.files.iter().take(MAX_FILES_EXAMINED) {
            if let Err(error) = unsupported::reject_unsupported(file, &self.first_bytes(file)) {
                return error.context(files::name(file));
            }
        }
        anyhow!("it has no mesh, and no images with names such as color, normal or posx")
    }

    /// Returns enough of a file to tell its format, or nothing if it cannot be read.
    fn first_bytes(&self, path: &Path) -> Vec<u8> {
        files::read_start(&self.job, path, image::SIGNATURE_BYTES).unwrap_or_default()
    }
}

fn has_map_name(file: &Path) -> bool {
    !file_roles::roles(file).is_empty()
}

fn has_color_map_name(file: &Path, names: &MapNames) -> bool {
    names.roles(file) == [file_roles::COLOR]
}

/// Returns whether two folders are the same, or one is the other's `textures` subfolder. A
/// material's images may be spread over such a pair.
fn are_one_place(a: &Path, b: &Path) -> bool {
    let is_textures_of = |child: &Path, parent: &Path| {
        files::name(child).eq_ignore_ascii_case("textures") && child.parent() == Some(parent)
    };
    a == b || is_textures_of(a, b) || is_textures_of(b, a)
}

/// Chooses one of the `unnamed` images as the colour map, unless one of the `named` images is that.
///
/// The best guess has the material's bare name, such as `wall.png` beside `wall_normal.png`.
/// Failing that, an image is chosen only if it is the only candidate. A preview is never chosen.
fn guess_color_map<'a>(
    named: &[&Path],
    unnamed: &[&'a Path],
    names: &MapNames,
) -> Option<&'a Path> {
    if named.iter().any(|file| has_color_map_name(file, names)) {
        return None;
    }
    let mut candidates = unnamed.to_vec();
    candidates.retain(|file| !file_roles::is_preview(file));
    if let [only_candidate] = candidates[..] {
        return Some(only_candidate);
    }

    let material_names: BTreeSet<_> = named.iter().map(|file| names.material_name(file)).collect();
    candidates
        .into_iter()
        .find(|file| material_names.contains(&names.material_name(file)))
}

/// Removes the maps of every material but the first from `named`, and returns them.
///
/// A name counts as a material only if it has a colour map. So a map whose name merely differs from
/// the others is kept. For example, of `brick_color.png`, `stone_normal.png`, `wood_color.png` and
/// `wood_normal.png`, only the two `wood` maps are removed.
fn remove_other_materials<'a>(named: &mut Vec<&'a Path>, names: &MapNames) -> Vec<&'a Path> {
    let materials: Vec<_> = named
        .iter()
        .filter(|file| has_color_map_name(file, names))
        .map(|file| names.material_name(file))
        .collect();
    named
        .extract_if(.., |file| {
            let material = names.material_name(file);
            materials.contains(&material) && material != materials[0]
        })
        .collect()
}
