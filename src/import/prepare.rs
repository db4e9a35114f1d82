//! Makes a figure ready to draw, for the command line and for exports.
//!
//! A *figure* describes one whole picture. Each of its *panes* shows a scene with its own settings.
//!
//! A setting may name a folder or a zip archive, as in `texture=bricks.zip`. The renderer cannot
//! load those as a mesh or a material, so they are replaced here by the files inside them. The
//! figure is then checked, so that a mistake is reported before any drawing starts.

use super::maps::{self, Assignment};
use super::opened::OpenedFiles;
use super::report::ImportReport;
use crate::content::job::JobContext;
use crate::content::slide_image;
use crate::figure::schema::{Key, Source};
use crate::figure::{Figure, Pane, paths};
use anyhow::{Context, Result};
use std::path::{Path, PathBuf};

/// Replaces the folders and archives that a figure names with their contents. Fails if the figure's
/// settings define no picture, or name a file that does not exist.
pub fn prepare_figure(job: &JobContext, figure: &mut Figure) -> Result<ImportReport> {
    prepare_figure_without(job, figure, &[])
}

/// Works like [`prepare_figure`], but accepts that the files in `missing` do not exist.
pub fn prepare_figure_without(
    job: &JobContext,
    figure: &mut Figure,
    missing: &[PathBuf],
) -> Result<ImportReport> {
    let mut report = ImportReport::default();
    for pane in &mut figure.panes {
        let pane_report = expand_folders(job, pane)?;
        report.notes.extend(pane_report.notes);
        report.warnings.extend(pane_report.warnings);
    }
    // Panes often share their files, and then give the same messages.
    report.notes.dedup();
    report.warnings.dedup();

    figure.validate()?;
    figure.check_files_exist(missing)?;
    if let Some(image) = figure
        .slide
        .image
        .as_mut()
        .filter(|image| image.path.exists())
    {
        image.size = Some(slide_image::natural_size(job, image)?);
    }
    Ok(report)
}

/// Replaces each folder or archive in a pane with the mesh, environment or material that it holds.
pub(super) fn expand_folders(job: &JobContext, pane: &mut Pane) -> Result<ImportReport> {
    let settings = pane.settings();

    if let Source::File(path) = &settings.mesh
        && (is_zip(path) || path.is_dir())
    {
        let mesh = OpenedFiles::read(job, std::slice::from_ref(path), None)?
            .mesh
            .with_context(|| format!("cannot read {}: it has no mesh", path.display()))?;
        pane.set(Key::Mesh, Source::File(mesh));
    }

    // A folder stays as it is, because the environment loader can read six cube faces from one.
    if let Source::File(path) = &settings.environment
        && is_zip(path)
    {
        let opened = OpenedFiles::read(job, std::slice::from_ref(path), None)?;
        let environment = opened
            .environment
            .or(opened.images.into_iter().next())
            .with_context(|| format!("cannot read {}: it has no environment", path.display()))?;
        pane.set(Key::Environment, Source::File(environment));
    }

    match &settings.texture {
        Source::File(path) if path.is_dir() || is_zip(path) => expand_material(job, pane, path),
        _ => Ok(ImportReport::default()),
    }
}

/// Gives a pane the maps in the folder or archive that its `texture` names. The pane's other
/// choices, such as a different `normal-map`, take priority.
fn expand_material(job: &JobContext, pane: &mut Pane, path: &Path) -> Result<ImportReport> {
    let opened = OpenedFiles::read_material(job, path)?;
    let mut material_pane = Pane::default();
    maps::assign(
        &mut material_pane,
        &opened.images,
        &opened.green_down_images,
        Assignment::ByName,
    );

    // `texture` still names the folder. Resetting it lets the material's colour map take its place.
    pane.reset(Key::Texture);
    *pane = pane.layered_over(&material_pane);
    Ok(opened.report(&material_pane))
}

fn is_zip(path: &Path) -> bool {
    path.is_file() && paths::lowercase_extension(path) == "zip"
}
