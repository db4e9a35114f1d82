//! `texelscope deck`.

use super::options::{self, DeviceOptions, PictureOptions};
use super::progress::Progress;
use super::streams::{print, say};
use crate::analysis::Analyzer;
use crate::export::{atomic, deck};
use crate::figure::lesson;
use crate::import;
use anyhow::{Context, Result};
use clap::Args;
use std::collections::BTreeSet;
use std::path::PathBuf;

#[derive(Args)]
pub struct Arguments {
    /// A bundled lesson's name, or a lesson's file; all bundled lessons by default
    lesson: Option<PathBuf>,
    /// The folder for the PNGs, index.html and slides.tex
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    #[command(flatten)]
    picture: PictureOptions,
    #[command(flatten)]
    device: DeviceOptions,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let mut lessons = match &arguments.lesson {
        Some(name) => vec![options::lesson(name)?],
        None => lesson::course()?,
    };
    let mut count = 0;
    for step in lessons.iter_mut().flat_map(|lesson| &mut lesson.steps) {
        count += 1;
        arguments.picture.apply(&mut step.figure)?;
        import::make_ready(&mut step.figure).with_context(|| format!("step {count}"))?;
        step.figure.warnings().iter().for_each(|warning| say(&format!("warning: step {count}: {warning}")));
    }
    let page = arguments.output.join("index.html");
    let mut analyzer = Analyzer::new(arguments.device.renderer()?);
    atomic::check_writable(&page)?;

    let (mut progress, mut notes) = (Progress::new(count), BTreeSet::new());
    let outcome = deck::save(
        &mut analyzer,
        &lessons,
        &arguments.output,
        |figure| progress.begin(&figure.title),
        |note| _ = notes.insert(note.to_owned()),
    )?;
    drop(progress);
    notes.iter().for_each(|note| say(&format!("warning: {note}")));
    if !outcome.page_holds_pictures {
        say("The pictures are too many to go inside index.html, so keep its folder together.");
    }
    if outcome.needs_lualatex {
        say("Compile slides.tex with lualatex: pdflatex shows some of its characters as numbers.");
    }
    print(&page.display().to_string())
}
