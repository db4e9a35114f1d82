//! `texelscope` without a command.

use super::options::{DeviceOptions, FigureOptions};
use crate::app::{self, Launch};
use crate::figure::presets;
use anyhow::Result;
use clap::{ArgMatches, Args};
use std::path::PathBuf;

#[derive(Args)]
#[group(skip)]
pub struct Arguments {
    #[command(flatten)]
    figure: FigureOptions,
    #[command(flatten)]
    device: DeviceOptions,
    /// Where the window saves its captures
    #[arg(long, value_name = "DIR", default_value = "captures")]
    captures: PathBuf,
}

pub fn run(arguments: &Arguments, matches: &ArgMatches) -> Result<()> {
    let preset = arguments.figure.preset.as_deref().map(presets::position).transpose()?;
    // With a setting, the window starts from the defaults, as `render` does.
    let opening = arguments.figure.are_blank().then(|| presets::load(presets::all()[0])).transpose()?;
    app::run(Launch {
        figure: arguments.figure.figure(matches, opening.unwrap_or_default())?,
        preset: preset.or(arguments.figure.are_blank().then_some(0)),
        files: arguments.figure.files.clone(),
        captures: arguments.captures.clone(),
        device: arguments.device.device.clone(),
        validate: arguments.device.validate,
    })
}
