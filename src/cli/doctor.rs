//! `texelscope doctor`. Its report names no user and no folder, so that it can be pasted anywhere.

use super::list;
use super::options::DeviceOptions;
use super::streams::print;
use crate::analysis::self_test;
use crate::export::video::Ffmpeg;
use crate::gpu::{Adapter, Device, Instance};
use crate::render::{Compiler, HOW_TO_GET_ONE, Renderer};
use anyhow::{Result, ensure};
use std::env::consts::{ARCH, OS};

pub fn run(options: &DeviceOptions) -> Result<()> {
    print(&format!("Texelscope {} on {OS} {ARCH}", env!("CARGO_PKG_VERSION")))?;
    let compiler = Compiler::find();
    let name =
        compiler.as_ref().map_or(format!("none; for exercises, {HOW_TO_GET_ONE}"), |own| own.name().into());
    print(&format!("Shader compiler: {name}"))?;
    print(&format!("Video: {}", Ffmpeg::find().map_or("none; an MP4 needs ffmpeg", |_| "ffmpeg")))?;

    let instance = Instance::new(None, options.validate)?;
    print("\nDevices")?;
    for (index, adapter) in Adapter::all(&instance, None)?.iter().enumerate() {
        let driver = adapter.driver().map(|driver| format!(", driver {driver}")).unwrap_or_default();
        print(&format!("  {}: {}{driver}", adapter.name, list::device((index, adapter)).1))?;
    }
    let device = Device::new(Adapter::choose(&instance, options.device.as_deref(), None)?)?;
    print(&format!("\nFeatures and fallbacks of {}", device.name))?;
    for (name, is_there, fallback) in device.features.optional() {
        print(&format!("  {name:16} {}", if is_there { "yes".into() } else { format!("no: {fallback}") }))?;
    }

    print("\nSelf-test: the largest difference from the known answer, in 8-bit codes")?;
    let (mut renderer, mut failures) = (Renderer::new(device), 0);
    let checks: Vec<_> =
        self_test::CHECKS.iter().filter(|own| compiler.is_some() || !own.needs_compiler()).collect();
    for check in &checks {
        let outcome = check.largest_difference(&mut renderer);
        let holds = outcome.as_ref().is_ok_and(|largest| *largest <= check.allowed);
        failures += usize::from(!holds);
        let found = match outcome {
            Ok(largest) => format!("{largest} of {} allowed", check.allowed),
            Err(error) => format!("{error:#}"),
        };
        print(&format!("  {:6} {:44} {found}", if holds { "ok" } else { "FAILED" }, check.name))?;
    }
    ensure!(
        failures == 0,
        "{failures} of {} checks failed, so some of this device's pictures are wrong; update its driver, or try another with --device",
        checks.len()
    );
    print(&format!("\nAll {} checks hold.", checks.len()))
}
