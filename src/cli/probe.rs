//! The `texelscope probe` command, which prints how one pixel of a figure got its colour.
//!
//! The result is a JSON object with the same facts that the window's inspector shows, such as the
//! pixel's texture coordinates and the filter's texture lookups. `analysis` gathers those facts.

use super::options::{self, DeviceOptions, FigureOptions};
use super::status_line;
use super::streams::print;
use crate::explain::Slide;
use crate::figure::Figure;
use anyhow::Result;
use clap::{ArgMatches, Args};

#[derive(Args)]
pub struct Arguments {
    /// The pixel to examine. Pixel 0,0 is at the top left of the picture
    #[arg(long, value_name = "X,Y", allow_hyphen_values = true)]
    pixel: String,

    #[command(flatten)]
    figure: FigureOptions,

    #[command(flatten)]
    device: DeviceOptions,

    /// Has no effect, because this command always prints JSON
    #[arg(long)]
    json: bool,
}

pub fn run(arguments: &Arguments, matches: &ArgMatches) -> Result<()> {
    let job = status_line::job();
    let requested = arguments
        .figure
        .build_figure(&job, matches, Figure::default())?;
    anyhow::ensure!(
        requested.figure.slide.shows_panes(),
        "this step has no rendered picture, so there is no pixel to probe"
    );
    let (pixel, spot) = options::parse_pixel(&requested.figure, "--pixel", &arguments.pixel)?;

    // No picture is saved, so there is no need to score it or to enlarge it.
    let figure = Figure {
        measure: false,
        enlarge: 1,
        ..requested.figure
    };
    let mut renderer = arguments.device.open_renderer()?;
    let slide = Slide::new(&mut renderer, &figure, figure.size_or_default())?;

    let mut report = slide.probe(&mut renderer, spot)?.to_json();
    report["pixel"] = pixel.to_array().into();
    // Users count panes from 1.
    report["pane"] = (spot.pane + 1).into();
    report["label"] = slide.labels[spot.pane].text_without_score().into();
    report["device"] = renderer.device().name.as_str().into();
    print(&format!("{report:#}"))
}
