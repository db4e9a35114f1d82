//! `texelscope render`.

use super::options::{DeviceOptions, FigureOptions};
use crate::analysis::Analyst;
use crate::export::{self, Still, atomic, capture};
use crate::figure::{Figure, UsageError};
use anyhow::{Result, bail};
use clap::{ArgMatches, Args};
use serde_json::{Value, json};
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

    let mut notes: Vec<_> = still.study.plan.labels.iter().flat_map(|label| &label.notes).collect();
    notes.sort();
    notes.dedup();
    notes.iter().for_each(|note| super::say(&format!("warning: {note}")));
    if arguments.json {
        let panes = (0..figure.panes.len()).map(|pane| report(&still, pane));
        super::print(&format!(
            "{:#}",
            json!({"device": analyst.renderer.device.name, "panes": panes.collect::<Vec<_>>()})
        ))?;
    } else if figure.measure {
        still
            .study
            .plan
            .labels
            .iter()
            .try_for_each(|label| super::print(&format!("{}: {}", label.text(), label.score)))?;
    }
    Ok(())
}

fn report(still: &Still, pane: usize) -> Value {
    let (plan, score) = (&still.study.plan.panes[pane].1, still.study.scores[pane]);
    let [draws, binds] = plan.draws_and_binds();
    let ms = score.map_or(still.milliseconds[pane], |score| score.milliseconds);
    let mut report =
        json!({"label": still.study.plan.labels[pane].text(), "ms": ms, "draws": draws, "binds": binds});
    if let Some(score) = score {
        (report["psnr_db"], report["flip"]) = (score.psnr_db.into(), score.flip.into());
    }
    if let Some((_, blocks)) = plan.compressed.first() {
        report["compression"] = json!({"bytes": blocks.bytes.len(), "bits_per_texel": blocks.bits_per_texel(), "psnr_db": blocks.psnr_db});
    }
    report
}
