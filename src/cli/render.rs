//! `texelscope render`.

use super::options::{DeviceOptions, FigureOptions};
use crate::analysis::Analyst;
use crate::export::{self, atomic, capture};
use crate::figure::{Figure, UsageError};
use anyhow::{Result, bail};
use clap::{ArgMatches, Args};
use serde_json::json;
use std::path::PathBuf;

#[derive(Args)]
pub struct Arguments {
    /// Where the picture goes
    #[arg(short, long, value_name = "OUT.png")]
    output: PathBuf,
    #[command(flatten)]
    figure: FigureOptions,
    #[command(flatten)]
    device: DeviceOptions,
    /// Print the device, and each pane's label, time and scores, as JSON
    #[arg(long)]
    json: bool,
}

pub fn run(arguments: &Arguments, matches: &ArgMatches) -> Result<()> {
    let output = &arguments.output;
    if output.extension().is_some_and(|extension| !extension.eq_ignore_ascii_case("png")) && !output.is_dir()
    {
        bail!(UsageError(format!("pictures are PNG; write -o {}", output.with_extension("png").display())));
    }
    let figure = arguments.figure.figure(matches, Figure::default())?;
    atomic::check_writable(output)?;
    let mut analyst = Analyst::new(arguments.device.renderer()?);
    let still = export::still(&mut analyst, &figure, figure.size_or_default())?;
    capture::save_as(output, &still.picture, &figure)?;

    let mut notes: Vec<_> = still.labels.iter().flat_map(|label| &label.notes).collect();
    notes.sort();
    notes.dedup();
    notes.iter().for_each(|note| super::say(&format!("warning: {note}")));
    if arguments.json {
        let panes = still.labels.iter().zip(&still.milliseconds).zip(&still.scores).map(|((label, ms), score)| match score {
            Some(score) => json!({"label": label.text(), "ms": score.milliseconds, "psnr_db": score.psnr_db, "flip": score.flip}),
            None => json!({"label": label.text(), "ms": ms}),
        });
        super::print(&format!(
            "{:#}",
            json!({"device": analyst.renderer.device.name, "panes": panes.collect::<Vec<_>>()})
        ))?;
    } else if figure.measure {
        still
            .labels
            .iter()
            .try_for_each(|label| super::print(&format!("{}: {}", label.text(), label.facts)))?;
    }
    Ok(())
}
