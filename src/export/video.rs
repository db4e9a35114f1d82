//! An MP4, made by ffmpeg.

use crate::content::canvas::picture::{self, Picture};
use crate::content::programs;
use anyhow::{Context, Result, ensure};
use std::io::{Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::process::Stdio;

pub struct Ffmpeg {
    program: PathBuf,
    codec: &'static str,
}

impl Ffmpeg {
    pub fn find() -> Result<Self> {
        let ask = |program| {
            Some((programs::command(&program).args(["-hide_banner", "-encoders"]).output().ok()?, program))
        };
        let (listed, program) = programs::places("ffmpeg").find_map(ask).context(
            "an MP4 needs ffmpeg, which was not found; install it and put it on the PATH, or make a .gif or a .png",
        )?;
        // Some systems leave H.264 out.
        let has_h264 = String::from_utf8_lossy(&listed.stdout).contains(" libx264 ");
        Ok(Self { program, codec: if has_h264 { "-c:v libx264 -crf 12" } else { "-c:v mpeg4 -q:v 1" } })
    }

    /// Slide programs and browsers play only 4:2:0, whose sides are even. Each picture has `size`.
    pub fn write(
        &self,
        path: &Path,
        [width, height]: [u32; 2],
        fps: f64,
        mut pictures: impl Iterator<Item = Result<Picture>>,
    ) -> Result<()> {
        let arguments = format!(
            "-v error -y -f rawvideo -pix_fmt rgb24 -s {width}x{height} -framerate {fps} -i pipe:0 \
             -vf pad=ceil(iw/2)*2:ceil(ih/2)*2,scale=out_color_matrix=bt709:flags=accurate_rnd,format=yuv420p \
             {} -colorspace bt709 -color_primaries bt709 -color_trc iec61966-2-1 -movflags +faststart -f mp4",
            self.codec
        );
        let (mut log, mut output) = (tempfile::tempfile()?, std::ffi::OsString::from("file:"));
        output.push(path);
        let mut command = programs::command(&self.program);
        command
            .args(arguments.split(' '))
            .arg(output)
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(log.try_clone()?);
        let mut child = command.spawn().context("ffmpeg cannot be started")?;
        let mut input = child.stdin.take().context("ffmpeg takes no input")?;
        let sent = pictures
            .try_for_each(|picture| Ok(input.write_all(&picture::plain_bytes(picture?.pixels(), false))?));
        drop(input);
        let (status, mut said) = (child.wait()?, String::new());
        let _ = log.rewind().and_then(|()| log.read_to_string(&mut said));
        ensure!(
            status.success(),
            "ffmpeg failed ({status}): {}",
            said.lines().next().unwrap_or("it gave no reason")
        );
        sent
    }
}
