//! Slow work gives way to the next key in the window, and shows its progress on a terminal.
//!
//! Nothing here is timed. The slow work either never ends or waits for the test, so a program that
//! waited for it would never show what the test expects.

use crate::support::desktop::{Desktop, Process, eventually};
use crate::support::{Lab, lab};
use std::path::Path;
use std::process::{Command, Stdio};

const RED: [u8; 3] = [200, 0, 0];
const GREEN: [u8; 3] = [0, 200, 0];
const BLUE: [u8; 3] = [0, 0, 255];

const BLUE_FILTER: &str =
    "vec4 filter_custom(sampler2D map, Footprint footprint) { return vec4(0, 0, 1, 1); }";

/// This drawing has one shape, whose noise would take days to compute in a single call.
const ENDLESS_SVG: &str = "<svg xmlns='http://www.w3.org/2000/svg' width='1024' height='1024'>\
    <filter id='f'><feTurbulence baseFrequency='0' numOctaves='10000000'/></filter>\
    <rect width='1024' height='1024' filter='url(#f)'/></svg>";

/// Returns a lab whose GLSL compiler waits until the file `go` exists. Each run of the compiler
/// first adds its process id to the file `compilers`.
fn lab_with_waiting_compiler() -> Lab {
    let lab = lab().without_tools();
    let folder = lab.path("").display().to_string();
    let search_path = std::env::var("PATH").unwrap();
    lab.write("compilers", "");
    lab.write_script(
        "bin/glslc",
        &format!(
            "[ \"$1\" = --version ] && exit 0\n\
             PATH='{search_path}'\n\
             echo $$ >> '{folder}/compilers'\n\
             while [ -d '{folder}' ] && [ ! -e '{folder}/go' ]; do sleep 0.1; done\n\
             exec glslc \"$@\""
        ),
    );
    lab.write("blue.glsl", BLUE_FILTER);
    lab
}

fn running_compiler_count(lab: &Lab) -> usize {
    let is_running = |id: &&str| Path::new("/proc").join(id).exists();
    lab.read("compilers").lines().filter(is_running).count()
}

fn wait_for_compilers(lab: &Lab, count: usize) {
    eventually(&format!("{count} compilers are running"), || {
        (running_compiler_count(lab) == count).then_some(())
    });
}

/// Opens a lesson whose steps show the flat scene, each with one more line of settings.
fn launch_lesson<'a>(lab: &'a Lab, steps: &[&str]) -> Desktop<'a> {
    lab.save_solid_image("red.png", RED);
    lab.save_solid_image("green.png", GREEN);
    let step_toml = |settings| {
        format!("[[step]]\nsize = '320x240'\n[step.settings]\nscene = 'flat'\n{settings}\n")
    };
    lab.write("talk.toml", String::from_iter(steps.iter().map(step_toml)));
    Desktop::new(lab).launch("talk.toml --present")
}

#[test]
fn a_drawing_that_never_loads_gives_way_to_arrow_keys_a_corrected_file_and_quitting() {
    let lab = lab();
    lab.write("endless.svg", ENDLESS_SVG);
    let steps = ["texture = 'endless.svg'", "texture = 'red.png'"];
    let mut desktop = launch_lesson(&lab, &steps);
    eventually("the drawing is being loaded", || {
        let threads = Path::new("/proc").join(format!("{}/task", desktop.process().id()));
        let is_background = |thread: std::fs::DirEntry| {
            std::fs::read_to_string(thread.path().join("comm"))
                .is_ok_and(|name| name == "background\n")
        };
        threads
            .read_dir()
            .unwrap()
            .flatten()
            .any(is_background)
            .then_some(())
    });
    desktop.press("Right");
    desktop.wait_for_picture(RED);

    desktop.press("Left");
    lab.write(
        "endless.svg",
        "<svg xmlns='http://www.w3.org/2000/svg' width='8' height='8'>\
         <rect width='8' height='8' fill='#00c800'/></svg>",
    );
    desktop.wait_for_picture(GREEN);
    // The first version of the drawing is still being rasterized.
    desktop.quit();
}

#[test]
fn a_slow_compiler_is_stopped_by_the_next_key_and_a_slow_capture_is_finished_afterwards() {
    let lab = lab_with_waiting_compiler();
    let steps = [
        "texture = 'red.png'",
        "filter = 'blue.glsl'",
        "texture = 'green.png'",
    ];
    let mut desktop = launch_lesson(&lab, &steps);
    // Only the work on the next step can have started this compiler.
    wait_for_compilers(&lab, 1);
    desktop.press("Right Right");
    desktop.wait_for_picture(GREEN);
    wait_for_compilers(&lab, 0);

    desktop.press("Left p Left");
    desktop.wait_for_picture(RED);
    lab.write("go", "");
    desktop.wait_for_log("Saved");
    let capture = lab.open_image("captures/texelscope-001.png");
    assert_eq!(capture[(160, 150)].0, BLUE);
    desktop.quit();
}

#[test]
fn a_shader_too_large_for_a_driver_is_refused_before_the_driver_sees_it() {
    let lab = lab();
    let filter = |body: &str| {
        format!("vec4 filter_custom(sampler2D map, Footprint footprint) {{ {body} }}\n")
    };
    let render = "render large.glsl --size 8x8 -o out.png";

    // 65,536 vectors of 16 bytes are 1,024 KiB, and the other variables begin one more.
    let array = "vec4 a[65536]; int i = int(footprint.uv.x); a[i] = vec4(1); return a[i / 2];";
    lab.write("large.glsl", filter(array));
    let message = lab.fail(1, render);
    assert!(
        message.contains("large.glsl") && message.contains("1025 KiB for each pixel"),
        "{message}"
    );

    // Each function calls the one before it twice, so inlining makes 2^40 copies of the first.
    let mut source = String::from("float twice0(float x) { return sin(x); }\n");
    for level in 0..40 {
        let next = level + 1;
        source +=
            &format!("float twice{next}(float x) {{ return twice{level}(twice{level}(x)); }}\n");
    }
    source += &filter("return vec4(twice40(footprint.uv.x));");
    lab.write("large.glsl", source);
    let message = lab.fail(1, render);
    assert!(message.contains("the limit is 100000"), "{message}");
}

/// Runs the program on a terminal of the given type. What it shows goes to the file `log`.
fn run_on_terminal(lab: &Lab, terminal_type: &str, arguments: &str, log: &str) -> Process {
    let program = lab.command(arguments);
    let words: Vec<_> = std::iter::once(program.get_program())
        .chain(program.get_args())
        .map(|word| format!("'{}'", word.display()))
        .collect();
    lab.write(log, "");
    let child = Command::new("/usr/bin/script")
        .args(["--quiet", "--flush", "--return", "--command"])
        .args([&words.join(" "), log])
        .current_dir(lab.path(""))
        .envs(
            program
                .get_envs()
                .filter_map(|(name, value)| Some((name, value?))),
        )
        .envs([("TERM", terminal_type), ("SHELL", "/bin/sh")])
        .stdin(Stdio::piped())
        .stdout(Stdio::null())
        .spawn()
        .unwrap();
    Process(child)
}

fn wait_for_text(lab: &Lab, log: &str, text: &str) {
    eventually(&format!("{log} shows {text}"), || {
        let shown = std::fs::read(lab.path(log)).unwrap();
        String::from_utf8_lossy(&shown).contains(text).then_some(())
    });
}

#[test]
fn slow_commands_show_progress_on_a_terminal_and_write_none_to_a_pipe() {
    let lab = lab_with_waiting_compiler();
    let figure = "scene=flat filter=blue.glsl --size 8x8";
    // This starts first, so it has run for longer than the others when they show their progress.
    let piped = lab
        .command(&format!("render {figure} -o piped.png"))
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    wait_for_compilers(&lab, 1);

    let render = format!("render {figure} -o shown.png");
    let probe = format!("probe {figure} --pixel 1,1");
    let mut shown = run_on_terminal(&lab, "xterm", &render, "render.log");
    let probe = run_on_terminal(&lab, "dumb", &probe, "probe.log");
    let deck = run_on_terminal(&lab, "xterm", "deck blue.glsl -o deck.pdf", "deck.log");
    for log in ["render.log", "probe.log", "deck.log"] {
        wait_for_text(&lab, log, "Compiling blue.glsl");
    }
    drop((probe, deck));

    lab.write("go", "");
    assert!(shown.0.wait().unwrap().success());
    let output = piped.wait_with_output().unwrap();
    assert!(output.status.success());
    assert_eq!(String::from_utf8_lossy(&output.stderr), "");
}

#[test]
fn an_exhaustive_ray_traced_picture_shows_how_much_of_it_is_drawn() {
    let lab = lab();
    let arguments = "render scene=sphere renderer=traced samples=4096 --size 1024x1024 -o out.png";
    let _program = run_on_terminal(&lab, "xterm", arguments, "log");
    wait_for_text(&lab, "log", "Drawing 0%");
}
