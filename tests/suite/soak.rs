//! Seeded random actions in the window, the editor and the presenter's window, while the device
//! fails, the disk fills and the program is killed. `TEXELSCOPE_TEST_LONG` makes them 20,000.

use crate::memory::CACHE_BUDGET_MIB;
use crate::support::desktop::{Desktop, eventually};
use crate::support::truth::Random;
use crate::support::{Lab, UNOPTIMISED, lab, lab_on, read_image_file, toml_for_each_value};
use image::{Rgb, RgbImage};
use serde_json::Value;
use std::collections::{BTreeMap, BTreeSet};
use std::process::{Command, Stdio};
use std::time::Duration;

const KEYS: &str = "1 2 3 4 5 f shift+f a bracketright v shift+v r m z i s Tab g l Home space space ctrl+z ctrl+y \
    BackSpace Right Left c u h j Return F5 w Escape Escape ctrl+s ctrl+l ctrl+c ctrl+Return ctrl+d ctrl+u ctrl+Left \
    ctrl+Right ctrl+Delete Delete ctrl+n ctrl+e ctrl+shift+e ctrl+k F6 t Down period x d e";
const WORDS: [&str; 5] = [
    "Mip levels, at 50%",
    "week3",
    "a \"b\" \\ <c>",
    "talk.pdf",
    "shadow",
];
const COSTLY: &str =
    "samples accumulate subdivision bake lightmap-size volume-steps taps age synthesis lod-bias";
const LESSON: &str = "# By hand\n[[step]]\ntitle = 'One'\n[step.settings]\nscene = 'cube'\n\n\
    [[step]]\ntitle = 'Two'\n[step.settings]\nscene = 'ground'\n";
/// The least that has room for the whole editor.
const SCREEN: [usize; 2] = [700, 440];
/// The window's own memory, with the driver, its pipelines and the validation layer.
const WINDOW_MIB: u64 = 512;

fn is_long() -> bool {
    std::env::var_os("TEXELSCOPE_TEST_LONG").is_some()
}

struct Soak<'a> {
    lab: &'a Lab,
    desktop: Desktop<'a>,
    random: Random,
    settings: Vec<Vec<String>>,
    /// Each capture and figure that was said to be saved, with what it then held.
    saved: BTreeMap<String, Vec<u8>>,
    actions: usize,
    /// How many estimates the window had printed when its memory was last checked.
    checked_estimates: usize,
}

fn prepared() -> Lab {
    // The current lavapipe keeps its memory in a file, so a limit on the size of files would crash it.
    let mut lab = lab_on("debians-lavapipe").with_dialog_choosing("chosen.toml");
    lab.environment
        .push(("TEXELSCOPE_FAULTS", lab.path("fault").display().to_string()));
    lab.environment.push((UNOPTIMISED.0, UNOPTIMISED.1.into()));
    lab.environment
        .push(("TEXELSCOPE_PRINT_MEMORY", "1".into()));
    lab.write("chosen.toml", "format = 1");
    lab.write("talk.toml", LESSON);
    lab
}

impl<'a> Soak<'a> {
    fn new(lab: &'a Lab, seed: u64) -> Self {
        let is_cheap = |setting: &&Value| COSTLY.split(' ').all(|name| setting["name"] != name);
        let listed = lab.json("list settings --json");
        let settings = listed
            .as_array()
            .unwrap()
            .iter()
            .filter(is_cheap)
            .map(toml_for_each_value);
        let mut soak = Self {
            lab,
            desktop: Desktop::with_screen_size(lab, &format!("{}x{}", SCREEN[0], SCREEN[1])),
            random: Random(seed),
            settings: settings.filter(|choices| !choices.is_empty()).collect(),
            saved: BTreeMap::new(),
            actions: 0,
            checked_estimates: 0,
        };
        soak.launch();
        soak
    }

    /// Past a limit on the size of files, its writes fail as on a full disk. The log's go on, through a pipe.
    fn launch(&mut self) {
        self.lab.write("fault", "");
        let _ = std::fs::remove_file(self.lab.path("window.log"));
        let log = std::fs::File::create(self.lab.path("window.log")).unwrap();
        let mut shell = Command::new("/bin/sh");
        shell.args([
            "-c",
            "trap '' XFSZ; exec \"$0\" --validate talk.toml --capture-size 96x54",
        ]);
        shell
            .arg(env!("CARGO_BIN_EXE_texelscope"))
            .current_dir(self.lab.path(""))
            .env_remove("WAYLAND_DISPLAY");
        let (mut said, pipe) = std::io::pipe().unwrap();
        std::thread::spawn(move || std::io::copy(&mut said, &mut &log));
        self.desktop.start(
            shell
                .envs(self.lab.environment.iter().cloned())
                .stdin(Stdio::null())
                .stderr(pipe),
        );
        // A failure before the first picture would be a failure to start.
        self.desktop.press("p");
        self.desktop.wait_for_log("Saved");
    }

    fn leave_room(&mut self, bytes: &str) {
        let options = [
            format!("--pid={}", self.desktop.process().id()),
            format!("--fsize={bytes}:"),
        ];
        assert!(
            Command::new("prlimit")
                .args(options)
                .status()
                .unwrap()
                .success()
        );
    }

    fn act(&mut self) {
        let Self {
            lab,
            desktop,
            random,
            settings,
            ..
        } = self;
        let ([width, height], [x, y]) = (SCREEN, SCREEN.map(|side| random.below(side)));
        let keys: Vec<_> = KEYS.split_whitespace().collect();
        let tell = |command: String| drop(desktop.xdotool(&command));
        match random.below(40) {
            0 => tell(format!(
                "windowsize %w {} {}",
                [1, 2, 1 + x][y % 3],
                [1, 1 + y][x % 2]
            )),
            1..=5 => tell(format!(
                "windowsize %w {width} {height} mousemove {x} {y} click {}",
                [1, 1, 1, 4, 5][x % 5]
            )),
            6..=8 => tell(format!(
                "mousedown {0} mousemove {x} {y} mouseup {0}",
                [1, 1, 2, 3][x % 4]
            )),
            9..=11 => {
                let lines: BTreeSet<_> = (0..8).map(|_| random.below(settings.len())).collect();
                let line =
                    |index: usize| settings[index][random.below(settings[index].len())].as_str();
                let figure: String = lines.into_iter().map(line).collect();
                // One in ten is damaged.
                lab.write(
                    "chosen.toml",
                    &format!("[settings]\n{figure}")[usize::from(x < width / 10)..],
                );
                desktop.press("ctrl+o");
            }
            12 => desktop.type_text(WORDS[x % WORDS.len()]),
            13 => desktop.press("p"),
            14 if x % 2 == 0 => {
                lab.write("fault", ["out-of-date", "surface-lost", "no-memory"][y % 3])
            }
            _ => desktop.press(keys[random.below(keys.len())]),
        }
        self.actions += 1;
    }

    /// Saving waits its turn, so this keeps the actions from running far ahead of the pictures.
    fn catch_up(&mut self) {
        let answers = |log: String| {
            log.matches("Saved captures/figure").count()
                + log.matches("error: cannot write").count()
        };
        let before = answers(self.desktop.log());
        self.desktop.press("ctrl+shift+s");
        eventually(
            &format!("it catches up with action {}", self.actions),
            || {
                assert!(
                    self.desktop.process().try_wait().unwrap().is_none(),
                    "{}",
                    self.desktop.log()
                );
                (answers(self.desktop.log()) > before).then_some(())
            },
        );
    }

    /// Ten actions, for some of which the disk may be full.
    fn run_ten(&mut self) {
        for _ in 0..2 {
            let is_full = self.random.below(10) == 0;
            let room = self.random.below(300).to_string();
            self.leave_room(if is_full { &room } else { "unlimited" });
            (0..5).for_each(|_| self.act());
            self.catch_up();
        }
        self.leave_room("unlimited");
        // So that no file dialog can wander far.
        self.desktop.press("Escape");
    }

    /// Samples the window's memory, and checks it against the window's own estimate for the figures
    /// that it has held since the last check. Returns the sample and that estimate, in MiB.
    fn check_memory(&mut self) -> [u64; 2] {
        let resident = self.desktop.resident_mib();
        // An estimate is printed before its memory is allocated, but may still be in the pipe.
        self.catch_up();
        let log = self.desktop.log();
        let estimates: Vec<u64> = log
            .lines()
            .filter_map(|line| {
                line.split_once("Estimated memory: ")?
                    .1
                    .strip_suffix(" MiB")
            })
            .map(|number| number.parse().unwrap())
            .collect();
        // The last estimate before that check is for the figures that were in memory then.
        let recent = &estimates[self.checked_estimates.saturating_sub(1)..];
        let estimate = *recent.iter().max().unwrap();
        self.checked_estimates = estimates.len();
        assert!(
            resident <= WINDOW_MIB + CACHE_BUDGET_MIB + estimate,
            "{resident} MiB after action {}, for an estimate of {estimate} MiB",
            self.actions
        );
        [resident, estimate]
    }

    fn check_nothing_is_lost(&mut self) {
        let log = self.desktop.log();
        assert!(
            !log.contains("panicked") && !log.contains("validation"),
            "{log}"
        );
        for name in log.lines().filter_map(|line| line.strip_prefix("Saved ")) {
            let file = self.lab.path(name);
            if name.starts_with("captures/") && !self.saved.contains_key(name) {
                match name.ends_with(".png") {
                    true => assert_eq!(read_image_file(&file).height() % 54, 0, "{name}"),
                    false => {
                        assert!(
                            self.lab
                                .read(name)
                                .parse::<toml::Table>()
                                .unwrap()
                                .contains_key("format")
                        )
                    }
                }
                self.saved
                    .insert(name.into(), std::fs::read(&file).unwrap());
            }
            assert!(file.exists(), "{name}");
        }
        self.saved.iter().for_each(|(name, bytes)| {
            assert!(
                std::fs::read(self.lab.path(name)).unwrap() == *bytes,
                "{name}"
            )
        });
        let lesson = self.lab.read("talk.toml");
        assert!(
            lesson.starts_with("# By hand")
                && lesson.parse::<toml::Table>().unwrap().contains_key("step"),
            "{lesson}"
        );
    }

    fn quit(mut self) {
        self.lab.write("fault", "");
        // The random actions may have left an export running. The second answer stops it.
        self.desktop.press("ctrl+q");
        let has_asked = eventually("it quits or asks", || {
            let has_asked = self.desktop.log().contains("has not finished yet");
            (has_asked || self.desktop.process().try_wait().unwrap().is_some()).then_some(has_asked)
        });
        if has_asked {
            self.desktop.press("Tab Return ctrl+q");
        }
        assert!(
            self.desktop.wait_for_exit().success(),
            "{}",
            self.desktop.log()
        );
        self.check_nothing_is_lost();
    }
}

#[test]
fn fifty_random_actions_and_faults_end_with_no_panic_and_no_message() {
    let lab = prepared();
    let mut soak = Soak::new(&lab, 2000);
    for _ in 0..5 {
        soak.run_ten();
        let [resident, estimate] = soak.check_memory();
        println!("{resident} MiB, for an estimate of {estimate} MiB");
        assert!(resident < 1024);
    }
    soak.quit();
}

#[test]
fn an_exhaustive_soak_ends_with_no_panic_no_message_and_level_memory() {
    const PARTS: usize = 5;
    let lab = prepared();
    let mut soak = Soak::new(&lab, 2000);
    let levels = [(); PARTS].map(|()| {
        let sizes = (0..if is_long() { 360 } else { 15 }).map(|round| {
            // A short run repeats fifty actions. The caches fill until the third part, and growth after
            // that is a leak.
            if !is_long() && round % 5 == 0 {
                soak.random = Random(2000);
                lab.write("chosen.toml", "[settings]\nscene = 'cube'");
                soak.desktop.press("Escape Escape Escape ctrl+o");
            }
            soak.run_ten();
            let [resident, _] = soak.check_memory();
            resident
        });
        let mut sizes: Vec<_> = sizes.collect();
        sizes.sort();
        let [median, level, high, peak] =
            [50, 90, 99, 100].map(|percent| sizes[(sizes.len() * percent).div_ceil(100) - 1]);
        println!(
            "after {} actions: median {median}, 90% {level}, 99% {high}, peak {peak} MiB",
            soak.actions
        );
        soak.check_nothing_is_lost();
        // The long run meets figures that need a GiB for themselves, such as two traced rooms.
        assert!(is_long() || peak < 1024, "{peak} MiB");
        // The highest of a few samples is only the one that was taken in the middle of a picture.
        if is_long() { level } else { median }
    });
    soak.quit();
    let is_level = levels[4] < levels[1].max(levels[2]) * 5 / 4;
    assert!(
        levels.iter().all(|level| *level < 1024) && is_level,
        "{levels:?}"
    );
}

#[test]
fn a_kill_or_a_lost_device_during_saves_loses_nothing_that_was_saved() {
    let lab = prepared();
    let mut soak = Soak::new(&lab, 17);
    for round in 0..if is_long() { 50 } else { 2 } {
        (0..if is_long() { 4 } else { 1 }).for_each(|_| soak.run_ten());
        soak.desktop.press("Escape Escape");
        let mut saves = soak.desktop.tool_command("xdotool");
        let mut saves = saves
            .args("key --repeat 3 --delay 4 ctrl+Return ctrl+s p ctrl+shift+s".split(' '))
            .spawn()
            .unwrap();
        std::thread::sleep(Duration::from_millis(soak.random.below(300) as u64));
        if round % 2 == 0 {
            soak.desktop.process().kill().unwrap();
        } else {
            lab.write("fault", "device-lost!");
            soak.desktop.press("ctrl+n f p");
        }
        assert_eq!(
            soak.desktop.wait_for_exit().code(),
            (round % 2 == 1).then_some(1),
            "{}",
            soak.desktop.log()
        );
        saves.wait().unwrap();
        soak.check_nothing_is_lost();
        // It opens the lesson as the kill left it, and then whatever was not saved.
        soak.launch();
        soak.desktop.press("Return");
    }
    println!("{} actions", soak.actions);
    soak.quit();
}

#[test]
fn the_largest_shadow_maps_do_not_pile_up() {
    // Each takes 384 MiB.
    let step = |x: i32| {
        format!(
            "[[step]]\nsettings = {{ scene = 'cube', shadow = 'map', shadow-resolution = 4096, light-position = [{x}, 4, 2] }}\n"
        )
    };
    let lab = lab();
    lab.write("lamps.toml", (0..4).map(step).collect::<String>());
    let mut desktop = Desktop::new(&lab).launch("lamps.toml --present --size 160x90");
    for _ in 0..4 {
        desktop.capture();
        desktop.press("Right");
    }
    desktop.capture();
    let resident = desktop.resident_mib();
    desktop.quit();
    assert!((384..1024).contains(&resident), "{resident}");
}

/// lavapipe leaks 16 MiB for each environment, whose own maps take 5, if the shader's loop is counted by a uniform.
#[test]
fn prefiltering_more_environments_takes_little_more_memory() {
    let lab = lab();
    let step = |number: u8| {
        lab.save_image(
            &format!("{number}.png"),
            RgbImage::from_pixel(16, 8, Rgb([25 * number; 3])),
        );
        format!(
            "[[step]]\nsettings = {{ scene = 'sphere', light = 'environment', environment = '{number}.png' }}\n"
        )
    };
    let [one, eight] = [1, 8].map(|count| {
        lab.write("skies.toml", (1..=count).map(step).collect::<String>());
        lab.sample_peak_memory("deck skies.toml --size 64x36 -o out", || true)
            .into_iter()
            .max()
            .unwrap()
    });
    assert!(eight < one + 7 * 12, "from {one} to {eight} MiB");
}
