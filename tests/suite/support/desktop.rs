//! Runs the program's window on a private X server, and uses it as a person would.
//!
//! A [`Desktop`] sends keys and mouse events with `xdotool`, and takes screenshots with `xwd`. The
//! window reacts some time later, so a test waits for each result with [`eventually`].

use super::program::{Lab, process_memory_mib};
use image::{Rgb, RgbImage};
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

/// A child process that is killed when this value is dropped, so that it never outlives its test,
/// even if the test fails.
pub struct Process(pub Child);

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// Calls `attempt` until it returns a value, and returns that value. `expected_event` describes
/// what is being waited for, for the failure message.
pub fn eventually<T>(expected_event: &str, mut attempt: impl FnMut() -> Option<T>) -> T {
    /// The limit is generous, because its only purpose is to keep a failing test from hanging.
    const TIME_LIMIT: Duration = Duration::from_secs(120);
    const PAUSE: Duration = Duration::from_millis(60);

    let start = Instant::now();
    loop {
        if let Some(result) = attempt() {
            return result;
        }
        assert!(
            start.elapsed() < TIME_LIMIT,
            "this never happened: {expected_event}"
        );
        std::thread::sleep(PAUSE);
    }
}

fn wait_until(expected_event: &str, mut has_happened: impl FnMut() -> bool) {
    eventually(expected_event, || has_happened().then_some(()));
}

/// A private X server, and the program that is running on it.
///
/// The fields are dropped in order, so the program and the window manager stop before the server.
pub struct Desktop<'a> {
    lab: &'a Lab,
    program: Option<Process>,
    /// The X id of the program's window. This is empty until the program has been started.
    pub window: String,
    /// How many times [`Self::capture`] has been called.
    capture_count: usize,
    /// The value of `DISPLAY` that selects this server, such as ":1".
    display: String,
    window_manager: Option<Process>,
    _server: Process,
}

/// Setting up the desktop.
impl<'a> Desktop<'a> {
    /// Starts an X server with one screen of the usual size, and no window manager.
    pub fn new(lab: &'a Lab) -> Self {
        Self::with_screen_size(lab, "1280x800")
    }

    /// Starts an X server with one screen. `size` is text such as "1280x800".
    pub fn with_screen_size(lab: &'a Lab, size: &str) -> Self {
        Self::start_server(lab, "Xvfb", &format!("-screen 0 {size}x24"))
    }

    /// Starts an X server with the outputs DUMMY0 and DUMMY1. A test can switch them on and off
    /// with `xrandr`, as if screens were plugged in and out.
    pub fn with_pluggable_screens(lab: &'a Lab) -> Self {
        lab.write(
            "xorg.conf",
            "Section \"Device\"\nIdentifier \"d\"\nDriver \"dummy\"\nVideoRam 32000\nEndSection\n\
             Section \"Screen\"\nIdentifier \"s\"\nDevice \"d\"\nDefaultDepth 24\nEndSection\n",
        );
        Self::start_server(
            lab,
            "/usr/lib/xorg/Xorg",
            "-config xorg.conf -logfile xorg.log",
        )
    }

    fn start_server(lab: &'a Lab, server_program: &str, arguments: &str) -> Self {
        // `-displayfd 1` makes the server pick a free display number, and print it once it is
        // ready.
        let child = Command::new(server_program)
            .current_dir(lab.path(""))
            .args(format!("-displayfd 1 -nolisten tcp -noreset {arguments}").split(' '))
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .expect("the X server is missing; scripts/test installs it");
        let mut server = Process(child);

        let mut display_number = String::new();
        BufReader::new(server.0.stdout.as_mut().unwrap())
            .read_line(&mut display_number)
            .unwrap();
        Self {
            lab,
            program: None,
            window: String::new(),
            capture_count: 0,
            display: format!(":{}", display_number.trim()),
            window_manager: None,
            _server: server,
        }
    }

    /// Starts a window manager (Openbox). Minimising and full screen do not work without one.
    pub fn with_window_manager(mut self) -> Self {
        // The animation for minimising is switched off. A window that is activated during that
        // animation may lose the keyboard focus again. Alt+F4 closes a window, as its button would.
        self.lab.write(
            "openbox.xml",
            "<openbox_config><theme><animateIconify>no</animateIconify></theme><keyboard>\
             <keybind key='A-F4'><action name='Close'/></keybind></keyboard></openbox_config>",
        );
        let openbox = self
            .tool_command("openbox")
            .arg("--config-file")
            .arg(self.lab.path("openbox.xml"))
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        self.window_manager = Some(Process(openbox));

        eventually("the window manager starts", || {
            self.try_xdotool("get_desktop")
        });
        self
    }

    /// Returns a command that runs the named tool on this desktop.
    pub fn tool_command(&self, name: &str) -> Command {
        let mut command = Command::new(name);
        command.env("DISPLAY", &self.display);
        command
    }
}

/// Starting and stopping the program.
impl Desktop<'_> {
    /// Starts the program with Vulkan's validation on, and waits for its window. Its standard error
    /// goes to the file that [`Self::log`] reads.
    pub fn launch(mut self, arguments: &str) -> Self {
        let log = std::fs::File::create(self.lab.path("window.log")).unwrap();
        let mut command = self.lab.command(&format!("--validate {arguments}"));
        self.start(command.stderr(log));
        self
    }

    /// Runs `command`, waits for its window, and gives that window the keyboard focus. If the
    /// program is running already, it is killed first.
    pub fn start(&mut self, command: &mut Command) {
        self.program = None;
        wait_until("the previous window closes", || {
            self.try_xdotool("search --name Texelscope").is_none()
        });

        let child = command.env("DISPLAY", &self.display).spawn().unwrap();
        self.program = Some(Process(child));
        self.window = eventually("the window opens", || {
            let is_running = self.process().try_wait().unwrap().is_none();
            assert!(is_running, "{}", self.log());
            self.try_xdotool("search --onlyvisible --name ^Texelscope")
        });
        self.xdotool("windowfocus --sync %w");
    }

    /// Quits the program from the keyboard, and checks that it exits successfully.
    pub fn quit(&mut self) {
        self.press("ctrl+q");
        let status = self.wait_for_exit();
        assert!(status.success(), "{}: {}", self.lab.driver, self.log());
    }

    pub fn wait_for_exit(&mut self) -> ExitStatus {
        let mut program = self.program.take().unwrap();
        eventually("the program ends", || program.0.try_wait().unwrap())
    }

    /// Returns the process of the running program.
    pub fn process(&mut self) -> &mut Child {
        &mut self.program.as_mut().unwrap().0
    }
}

/// Input. Positions are fractions of the window's width and height.
impl Desktop<'_> {
    /// Runs `xdotool`, and returns what it prints, or `None` if it fails.
    pub fn try_xdotool(&self, arguments: &str) -> Option<String> {
        let output = self
            .tool_command("xdotool")
            .args(arguments.split(' '))
            .output()
            .expect("xdotool is missing; scripts/test installs it");
        output
            .status
            .success()
            .then(|| String::from_utf8_lossy(&output.stdout).trim().to_owned())
    }

    /// Runs `xdotool`, which must succeed, and returns what it prints. Each `%w` in the arguments
    /// is replaced by the id of the program's window.
    pub fn xdotool(&self, arguments: &str) -> String {
        self.try_xdotool(&arguments.replace("%w", &self.window))
            .unwrap_or_else(|| panic!("{arguments}: {}", self.log()))
    }

    /// Presses keys one after another. They have `xdotool`'s names, as in "ctrl+s Return".
    pub fn press(&self, keys: &str) {
        self.xdotool(&format!("key {keys}"));
    }

    pub fn type_text(&self, text: &str) {
        let status = self
            .tool_command("xdotool")
            .args(["type", "--delay", "0", text])
            .status()
            .unwrap();
        assert!(status.success());
    }

    /// Gives any command of the palette, or sets any value, by its name.
    pub fn run_from_palette(&self, name: &str) {
        self.press("ctrl+k");
        self.type_text(name);
        self.press("Return");
    }

    /// Types a file's name into the open dialog, and confirms it.
    pub fn answer(&self, name: &str) {
        self.type_text(name);
        self.press("Return");
    }

    pub fn move_pointer(&self, [x, y]: [f64; 2]) {
        let (width, height) = self.screenshot().dimensions();
        let [x, y] = [x * f64::from(width), y * f64::from(height)].map(|pixel| pixel as u32);
        self.xdotool(&format!("mousemove --window %w {x} {y}"));
    }

    /// Clicks the left mouse button.
    pub fn click(&self, position: [f64; 2]) {
        self.move_pointer(position);
        self.xdotool("click 1");
    }

    /// Drags with a mouse button: 1 is the left one, and 3 is the right one.
    pub fn drag(&self, button: u8, from: [f64; 2], to: [f64; 2]) {
        self.move_pointer(from);
        self.xdotool(&format!("mousedown {button}"));
        self.move_pointer(to);
        self.xdotool(&format!("mouseup {button}"));
    }

    /// Minimises the window and restores it. Returns once the window has the keyboard focus again.
    pub fn minimise_and_restore(&self) {
        // The window manager updates its record of the active window only after the focus has
        // moved. So each change is awaited, or an old record could be mistaken for the last one.
        let is_active = || self.try_xdotool("getactivewindow").as_ref() == Some(&self.window);
        wait_until("the window is active", is_active);
        self.xdotool("windowminimize --sync %w");
        wait_until("the window becomes inactive", || !is_active());
        self.xdotool("windowactivate %w");
        wait_until("the window is active again", is_active);
    }
}

/// Observing the program.
impl Desktop<'_> {
    /// Returns all that the program has printed on standard error so far.
    pub fn log(&self) -> String {
        self.lab.read("window.log")
    }

    /// Waits until the program has printed this text.
    pub fn wait_for_log(&self, text: &str) {
        wait_until(text, || self.log().contains(text));
    }

    /// Presses P to save a capture, waits until it is saved, and returns the name of its PNG file.
    pub fn capture(&mut self) -> String {
        self.press("p");
        let earlier_captures = self.capture_count;
        self.capture_count += 1;
        eventually("the capture is saved", || {
            self.log()
                .lines()
                .filter_map(|line| line.strip_prefix("Saved "))
                .filter(|name| name.ends_with(".png"))
                .nth(earlier_captures)
                .map(str::to_owned)
        })
    }

    /// Returns what the window shows, including its panels.
    pub fn screenshot(&self) -> RgbImage {
        // `xwd` fails while the window is moving to another screen, so it may need several tries.
        let dump = eventually("the window can be read", || {
            let output = self
                .tool_command("xwd")
                .args(["-silent", "-nobdrs", "-id", &self.window])
                .output()
                .unwrap();
            output.status.success().then_some(output.stdout)
        });
        decode_window_dump(&dump)
    }

    /// Waits until the picture is of one plain sRGB colour. Panels, labels and messages may cover
    /// much of the window, so it is enough that a good part of the window has exactly that colour.
    pub fn wait_for_picture(&self, color: [u8; 3]) {
        self.wait_for_coverage(color, 0.15);
    }

    /// Waits until at least this fraction of the window has exactly this sRGB colour.
    pub fn wait_for_coverage(&self, color: [u8; 3], fraction: f64) {
        wait_until(&format!("{color:?} shows"), || {
            let screenshot = self.screenshot();
            let matching = screenshot.pixels().filter(|pixel| pixel.0 == color).count();
            matching as f64 >= fraction * screenshot.pixels().len() as f64
        });
    }

    /// Returns how much memory the program is using, in MiB.
    pub fn resident_mib(&self) -> u64 {
        let process_id = self.program.as_ref().unwrap().0.id();
        process_memory_mib(process_id, "VmRSS").unwrap()
    }
}

/// Decodes the output of `xwd`, which is a header, a palette, and then the rows of pixels.
///
/// The header begins with big-endian 32-bit fields. Each pixel begins with its blue, green and red
/// bytes, and the palette is not needed.
fn decode_window_dump(dump: &[u8]) -> RgbImage {
    const BYTES_PER_PALETTE_ENTRY: u32 = 12;
    let field = |index: usize| u32::from_be_bytes(dump[4 * index..][..4].try_into().unwrap());
    let header_bytes = field(0);
    let width = field(4);
    let height = field(5);
    let bytes_per_pixel = field(11) / 8;
    let bytes_per_row = field(12);
    let palette_entries = field(19);

    let first_pixel = header_bytes + BYTES_PER_PALETTE_ENTRY * palette_entries;
    RgbImage::from_fn(width, height, |x, y| {
        let offset = (first_pixel + y * bytes_per_row + x * bytes_per_pixel) as usize;
        Rgb([dump[offset + 2], dump[offset + 1], dump[offset]])
    })
}
