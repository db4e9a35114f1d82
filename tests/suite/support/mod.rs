//! Running the program in a folder of its own.

pub mod desktop;
pub mod truth;

use image::{DynamicImage, RgbImage, RgbaImage};
use serde_json::Value;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};
use std::time::Duration;

/// A folder to work in, and a driver to draw with.
pub struct Lab {
    folder: tempfile::TempDir,
    pub driver: &'static str,
    pub environment: Vec<(&'static str, String)>,
}

fn driver_file(driver: &str) -> String {
    let path = match driver {
        "lavapipe" => {
            let own = format!("/usr/share/vulkan/icd.d/lvp_icd.{}.json", std::env::consts::ARCH);
            if Path::new(&own).exists() { own } else { "/usr/share/vulkan/icd.d/lvp_icd.json".into() }
        }
        "swiftshader" => "/usr/lib/chromium/vk_swiftshader_icd.json".into(),
        path => path.to_owned(),
    };
    assert!(Path::new(&path).exists(), "the driver {driver} is missing; scripts/test installs it");
    path
}

/// A lab on each driver. `TEXELSCOPE_TEST_DRIVERS` may name others, or give their ICD files.
pub fn labs() -> Vec<Lab> {
    let drivers = std::env::var("TEXELSCOPE_TEST_DRIVERS").unwrap_or("lavapipe,swiftshader".into());
    let lab = |driver| {
        let folder = tempfile::tempdir().unwrap();
        let inside = |name| folder.path().join(name).display().to_string();
        let environment =
            vec![("VK_ICD_FILENAMES", driver_file(driver)), ("XDG_STATE_HOME", inside(".state"))];
        Lab { folder, driver, environment }
    };
    drivers.leak().split(',').map(lab).collect()
}

/// For what does not depend on the driver.
pub fn lab() -> Lab {
    labs().remove(0)
}

pub fn is_long() -> bool {
    std::env::var_os("TEXELSCOPE_TEST_LONG").is_some()
}

/// The values of an entry of `list settings --json`, each as a line of TOML.
pub fn choices(setting: &Value) -> Vec<String> {
    let listed = setting["values"].as_array().or(setting["range"].as_array());
    listed
        .into_iter()
        .flatten()
        .map(|value| format!("{} = {value}\n", setting["name"].as_str().unwrap()))
        .collect()
}

/// One of the kernel's figures for the memory of a process, unless that has ended.
pub fn mebibytes(process: u32, name: &str) -> Option<u64> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    Some(status.split(&format!("{name}:")).nth(1)?.split_whitespace().next()?.parse::<u64>().ok()? / 1024)
}

/// Unlike `image::open`, this does not compile every decoder into the tests again.
pub fn decoded(path: impl AsRef<Path>) -> DynamicImage {
    image::load_from_memory(&std::fs::read(path).unwrap()).unwrap()
}

/// Splits at spaces. A bare `key=value` stands for `--set key=value`.
fn words(arguments: &str) -> Vec<&str> {
    let mut words = Vec::new();
    for word in arguments.split_whitespace() {
        if word.contains('=')
            && !word.starts_with('-')
            && !matches!(words.last(), Some(&"--compare" | &"--set" | &"--sweep"))
        {
            words.push("--set");
        }
        words.push(word);
    }
    words
}

/// For a small picture, lavapipe would spend longer optimising a shader than running it.
pub const UNOPTIMISED: (&str, &str) = ("GALLIVM_PERF", "nopt");

fn is_little_work(arguments: &str) -> bool {
    let size = arguments.rsplit_once("--size ").and_then(|(_, rest)| rest.split(' ').next()?.split_once('x'));
    let pixels =
        size.and_then(|(width, height)| Some(width.parse::<f64>().ok()? * height.parse::<f64>().ok()?));
    ["render", "probe"].iter().any(|command| arguments.starts_with(command))
        && ["samples", "traced", "measure", "frames", "synthesis"]
            .iter()
            .all(|word| !arguments.contains(word))
        && pixels.is_some_and(|pixels| pixels <= 40_000.0)
}

/// Settings such as "scene=cube fov=20", as lines of TOML. The last for a key wins.
pub fn toml_lines(settings: &str) -> String {
    let pairs: BTreeMap<_, _> =
        settings.split_whitespace().map(|setting| setting.split_once('=').unwrap()).collect();
    pairs.into_iter().map(|(key, value)| format!("{key} = '{value}'\n")).collect()
}

impl Lab {
    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), contents).unwrap();
    }

    pub fn save(&self, name: &str, image: impl Into<DynamicImage>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        image.into().save(self.path(name)).unwrap();
    }

    pub fn open(&self, name: &str) -> RgbImage {
        decoded(self.path(name)).into_rgb8()
    }

    /// Runs the program, which must succeed, and samples its peak memory in MiB whenever that `is_wanted`.
    pub fn peaks(&self, arguments: &str, is_wanted: impl Fn() -> bool) -> Vec<u64> {
        let mut program =
            self.command(arguments).stderr(Stdio::null()).stdout(Stdio::null()).spawn().unwrap();
        let mut peaks = Vec::new();
        while program.try_wait().unwrap().is_none() {
            if is_wanted() {
                peaks.extend(mebibytes(program.id(), "VmHWM"));
            }
            std::thread::sleep(Duration::from_millis(5));
        }
        assert!(program.wait().unwrap().success(), "{arguments}");
        peaks
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_texelscope"));
        command.current_dir(self.folder.path()).env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY");
        command.envs(self.environment.iter().cloned()).args(words(arguments));
        if is_little_work(arguments) {
            command.envs([UNOPTIMISED]);
        }
        command
    }

    pub fn run(&self, arguments: &str) -> Output {
        self.command(arguments).output().unwrap()
    }

    /// Standard output of a run that must succeed.
    pub fn succeed(&self, arguments: &str) -> String {
        let output = self.run(arguments);
        assert!(
            output.status.success(),
            "{}: {arguments}: {}",
            self.driver,
            String::from_utf8_lossy(&output.stderr)
        );
        String::from_utf8(output.stdout).unwrap()
    }

    pub fn json(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.succeed(arguments)).unwrap()
    }

    /// The message of a run that must end with this status.
    pub fn fail(&self, status: i32, arguments: &str) -> String {
        let output = self.run(arguments);
        let message = String::from_utf8_lossy(&output.stderr).into_owned();
        assert_eq!(output.status.code(), Some(status), "{arguments}: {message}");
        assert!(output.stdout.is_empty(), "{arguments}");
        message
    }

    /// The picture without labels.
    pub fn render(&self, arguments: &str) -> RgbImage {
        self.succeed(&format!("render --validate --no-labels -o out.png {arguments}"));
        self.open("out.png")
    }

    /// Each pane's entry in `render --json`.
    pub fn panes(&self, arguments: &str) -> Vec<Value> {
        self.json(&format!("render --validate --json -o out.png {arguments}"))["panes"]
            .as_array()
            .unwrap()
            .clone()
    }

    pub fn labels(&self, arguments: &str) -> Vec<String> {
        self.panes(arguments).iter().map(|pane| pane["label"].as_str().unwrap().to_owned()).collect()
    }

    /// A picture of `size` for each value, from one run.
    pub fn compare(&self, comparison: &str, [width, height]: [u32; 2], arguments: &str) -> Vec<RgbImage> {
        let count = comparison.split(if comparison.contains(';') { ';' } else { ',' }).count() as u32;
        let whole = self.render(&format!(
            "--layout columns --size {}x{height} {arguments} --compare {comparison}",
            width * count
        ));
        (0..count)
            .map(|index| image::imageops::crop_imm(&whole, index * width, 0, width, height).to_image())
            .collect()
    }

    /// Draws many figures in one run. Each is the TOML of a step, and gets its picture and its warnings.
    pub fn deck(&self, steps: &[String], size: &str) -> Vec<(RgbaImage, String)> {
        self.write("steps.toml", steps.iter().map(|step| format!("[[step]]\n{step}\n")).collect::<String>());
        let _ = std::fs::remove_dir_all(self.path("deck"));
        let mut command =
            self.command(&format!("deck steps.toml --frames 1 --validate --no-labels --size {size} -o deck"));
        let output = command.envs([UNOPTIMISED]).output().unwrap();
        let log = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.success(),
            "{}: {}: {}",
            self.driver,
            output.status,
            log.lines().rev().take(9).collect::<String>()
        );
        let digits = steps.len().to_string().len().max(2);
        let outcome = |number: usize| {
            let prefix = format!("warning: step {number}: ");
            let picture = decoded(self.path(&format!("deck/{number:0digits$}.png")));
            (
                picture.into_rgba8(),
                log.lines().filter_map(|line| line.strip_prefix(&prefix)).collect::<Vec<_>>().join("\n"),
            )
        };
        (1..=steps.len()).map(outcome).collect()
    }

    /// The names in `list WHAT`.
    pub fn names(&self, what: &str) -> Vec<String> {
        let list = self.json(&format!("list {what} --json"));
        list.as_array().unwrap().iter().map(|entry| entry["name"].as_str().unwrap().to_owned()).collect()
    }
}

impl Lab {
    /// With a stand-in for the desktop's file dialog, in which this file is always chosen.
    pub fn with_dialog_for(self, name: &str) -> Self {
        use std::os::unix::fs::PermissionsExt;
        self.write("bin/zenity", format!("#!/bin/sh\necho {}\n", self.path(name).display()));
        std::fs::set_permissions(self.path("bin/zenity"), std::fs::Permissions::from_mode(0o755)).unwrap();
        self.without_tools()
    }

    /// An image of one colour.
    pub fn paint(&self, name: &str, color: [u8; 3]) {
        self.save(name, RgbImage::from_pixel(4, 4, image::Rgb(color)));
    }
}

impl Lab {
    /// With no zenity, no desktop portal and no ffmpeg.
    pub fn without_tools(mut self) -> Self {
        self.environment.extend([
            ("PATH", self.path("bin").display().to_string()),
            ("DBUS_SESSION_BUS_ADDRESS", "disabled:".into()),
        ]);
        self
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// What a program that is not ours prints.
    pub fn ask(&self, program: &str, arguments: &[&str]) -> String {
        let mut command = Command::new(program);
        command
            .current_dir(self.path(""))
            .env("PYTHONPATH", concat!(env!("CARGO_MANIFEST_DIR"), "/.native/python"));
        let output = command.args(arguments).output().expect("scripts/test installs it");
        assert!(output.status.success(), "{program}: {}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    }

    /// What python-pptx finds on each slide. The pictures are left as `slide-N.png` or `.gif`.
    pub fn slides(&self, name: &str) -> Vec<Value> {
        serde_json::from_str(&self.ask("python3", &["-c", include_str!("read_pptx.py"), name])).unwrap()
    }
}
