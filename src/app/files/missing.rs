//! Notices the files that the lesson or the figure names and that do not exist, and replaces them by
//! the files that the user finds.

use crate::app::state::State;
use crate::app::state::dialog::Purpose;
use crate::app::state::requests::BackgroundRequest;
use crate::figure::paths;
use crate::import::moved_files;
use anyhow::Result;
use std::path::{Path, PathBuf};

/// Brings the list of missing files up to date.
pub fn update(state: &mut State) {
    let steps = state.document.course().user_steps();
    let figures = steps.map(|step| step.figure());
    let figures = figures.chain([state.document.figure()]);
    let jobs = &mut state.jobs;
    jobs.missing.update(figures, &jobs.context.watcher);
}

/// Works like [`update`], but looks at the disk even if the same files are named as before.
pub fn check_again(state: &mut State) {
    state.jobs.missing.mark_outdated();
    update(state);
}

/// Asks the user where `file` is. `None` stands for the first missing file, and one that the figure
/// on screen needs comes first. [`use_found_file`] receives the answer.
pub fn ask_where(state: &mut State, file: Option<PathBuf>) {
    check_again(state);
    let missing = &mut state.jobs.missing;
    let in_figure = missing
        .first_in(state.document.figure())
        .map(Path::to_owned);
    missing.sought = file.or(in_figure).or(missing.files.first().cloned());
    match missing.sought {
        Some(_) => state.apply(BackgroundRequest::ChooseFiles(Purpose::FindFile)),
        None => state.interface.tell("No file is missing"),
    }
}

/// Makes every step use `chosen` in place of the file that was sought, and likewise for the missing
/// files that moved with it.
pub fn use_found_file(state: &mut State, chosen: &Path) -> Result<()> {
    let Some(sought) = state.jobs.missing.sought.take() else {
        return Ok(());
    };
    let new_paths = moved_files::follow(&sought, chosen, &state.jobs.missing.files)?;
    state.document.use_found_files(&new_paths);

    let others = match new_paths.len() - 1 {
        0 => String::new(),
        1 => " and 1 other missing file".into(),
        count => format!(" and {count} other missing files"),
    };
    state.interface.tell(format!(
        "Found {}{others} in {}",
        moved_files::name(&sought),
        paths::folder_of(&new_paths[&sought]).display()
    ));
    Ok(())
}
