//! Opens, saves and restores the user's lesson. Before anything would overwrite unsaved changes, in
//! the window or on the disk, the user is asked.

use crate::app::state::State;
use crate::app::state::dialog::{Dialog, PendingLesson, Purpose};
use crate::app::state::requests::FileRequest;
use crate::content::download;
use crate::content::job::JobContext;
use crate::export::{recent, toml_files};
use crate::figure::draft::Draft;
use crate::figure::paths;
use crate::import::OpenedFiles;
use anyhow::{Context, Result};
use std::path::{Path, PathBuf};

/// Whether saving a lesson includes the changes that the user has made to its steps' figures.
#[derive(Clone, Copy, PartialEq)]
pub enum Changes {
    Included,
    LeftUnsaved,
}

/// Opens a lesson at the step with this index, once the user has answered any question about the
/// lesson that is open now.
pub fn open(state: &mut State, draft: Draft, step_index: usize) {
    if let Some(file) = &draft.saved.file {
        state.jobs.context.watcher.watch(file);
    }
    unpack_again_if_cleared(&draft);
    state.open_lesson(draft, step_index);
}

/// Discards the window's version of the lesson, and loads the one in `file`. If another lesson is
/// waiting to be opened, that one is opened instead.
pub fn revert(state: &mut State, file: &Path) -> Result<()> {
    let draft = read(&state.jobs.context, file)?;
    let step_index = state.document.course().current_user_index().unwrap_or(0);
    let pending = &mut state.interface.pending_lesson;
    pending.get_or_insert(PendingLesson { draft, step_index });
    state.open_pending_lesson();
    Ok(())
}

pub fn save(state: &mut State) -> Result<()> {
    match state.document.lesson_file() {
        Some(file) => save_to(state, file.into(), Changes::Included)?,
        None => ask_where_to_save(state),
    }
    Ok(())
}

pub fn ask_where_to_save(state: &mut State) {
    if let Some(draft) = state.document.course().user_lesson() {
        let name = format!("{}.toml", draft.file_stem());
        state.apply(FileRequest::Browse(Purpose::SaveLesson, name));
    }
}

/// Saves the lesson, or asks first if that would overwrite something else.
pub fn save_to(state: &mut State, file: PathBuf, changes: Changes) -> Result<()> {
    let lesson = state.document.course().user_lesson();
    if lesson.is_some_and(|draft| toml_files::would_overwrite(&file, draft)) {
        let question = Dialog::Replace(Purpose::SaveLesson, file);
        state.interface.open_dialog(question);
        return Ok(());
    }
    write(state, &file, changes)
}

/// Writes the lesson to `file` without asking, even if the file exists.
pub fn write(state: &mut State, file: &Path, changes: Changes) -> Result<()> {
    // A lecturer who saves in the middle of a presentation means to keep what they see.
    if changes == Changes::Included && state.document.is_presenting() {
        state.document.keep_temporary_changes();
    }
    state.document.finish_change();
    let mut draft = match (state.document.course().user_lesson(), changes) {
        (Some(draft), Changes::Included) => draft.with_changes_kept(),
        (Some(draft), Changes::LeftUnsaved) => draft.clone(),
        (None, _) => return Ok(()),
    };
    unpack_again_if_cleared(&draft);
    let new_paths = toml_files::save_lesson(file, &mut draft)?;
    state.document.note_lesson_saved(draft, &new_paths);

    let file = paths::canonical(file);
    state.jobs.context.watcher.watch_after_saving(&file);
    state.interface.files.recent = recent::add(&file);
    let mut message = format!("Saved {}", file.display());
    if !new_paths.is_empty() {
        message += "\nThe files from the zip are now in a folder beside it.";
    }
    state.interface.tell_saved(message, file);
    state.open_pending_lesson();
    Ok(())
}

/// Adds the figure on screen to the end of the lesson, and saves it. Changes to the other steps
/// stay unsaved. If no lesson is open, the lesson is a file in the folder of captures.
pub fn append_view(state: &mut State) -> Result<()> {
    let mut file = state.document.lesson_file().map(Path::to_owned);
    if state.document.course().user_lesson().is_none() {
        let usual_file = file.insert(state.jobs.captures_folder.join("my-lesson.toml"));
        if usual_file.exists() {
            let draft = read(&state.jobs.context, usual_file)?;
            state.document.adopt_lesson(draft);
        }
    }
    state.document.append_view();
    match file {
        Some(file) => save_to(state, file, Changes::LeftUnsaved)?,
        None => ask_where_to_save(state),
    }
    Ok(())
}

/// Opens the work that an earlier run left unsaved.
pub fn restore_work(state: &mut State) {
    let Some(recovered) = state.interface.files.recovered.take() else {
        return;
    };
    let work = recovered.work.clone();
    if work.lesson.is_some() && state.document.lesson_needs_saving() {
        state.interface.files.recovered = Some(recovered);
        let advice = "Save the lesson that is open first, since the restored one takes its place";
        return state.interface.tell(advice);
    }

    state.interface.notice = None;
    if let Some(draft) = work.lesson {
        state.interface.wants_editing |= draft.is_unsaved();
        open(state, draft, work.step.unwrap_or(0));
    }
    if let Some(figure) = work.figure {
        let document = &mut state.document;
        let lesson_step = document.course().position().filter(|_| work.step.is_some());
        // The figure is restored as a change, so that it still counts as unsaved.
        document.open_figure(document.original().clone(), None);
        document.replace_figure(figure);
        if document.is_presenting() {
            document.keep_temporary_changes();
        }
        // If the lesson's step is shown next, one undo brings this figure back.
        document.finish_change();
        if let Some(id) = lesson_step {
            document.open_step(id);
        }
    }
    recovered.discard();
}

/// Unpacks the zip that a lesson came from again, if its files have been cleared from the state
/// folder. If that fails, they stay missing, and the window offers to find them.
fn unpack_again_if_cleared(draft: &Draft) {
    let mut files = draft.steps.iter().flat_map(|step| step.figure().files());
    if let Some(zip) = &draft.opened_from
        && files.any(|file| !file.exists() && download::unpacked_archive_of(file).is_some())
    {
        let _ = OpenedFiles::read(&JobContext::default(), std::slice::from_ref(zip), None);
    }
}

fn read(job: &JobContext, file: &Path) -> Result<Draft> {
    let draft = OpenedFiles::read(job, &[file.into()], None)?.lesson_draft()?;
    draft.with_context(|| format!("{} is not a lesson", file.display()))
}
