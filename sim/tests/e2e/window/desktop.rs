//! A display, a config folder and a window of their own for each test.

use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::thread::sleep;
use std::time::{Duration, Instant};

use brazier_core::{HEIGHT, Look, Param, WIDTH};
use brazier_editor::Editor;
use brazier_editor::egui::Rect;
use tempfile::TempDir;

use super::places::place_of;
use crate::support::{brazier, output_of};

/// Generous, for a machine that is busy with other tests.
const DEADLINE: Duration = Duration::from_secs(60);

/// The window's size as it opens, so that it fills the screen but for any margin.
const SCREEN: (usize, usize) = (Editor::SIZE.x as usize, Editor::SIZE.y as usize);

pub fn param(name: &str) -> Param {
    Param::from_name(name).unwrap()
}

/// Polls `probe` until it gives something.
#[track_caller]
pub fn wait_for<T>(what: &str, mut probe: impl FnMut() -> Option<T>) -> T {
    let start = Instant::now();
    loop {
        if let Some(found) = probe() {
            return found;
        }
        assert!(start.elapsed() < DEADLINE, "gave up waiting for {what}");
        sleep(Duration::from_millis(50));
    }
}

#[track_caller]
pub fn wait_until(what: &str, mut holds: impl FnMut() -> bool) {
    wait_for(what, || holds().then_some(()));
}

pub struct Desktop {
    server: Child,
    display: String,
    folder: TempDir,
    program: Option<Child>,
    window: String,
    /// Where the window shows the panel.
    picture: Rect,
    margin: usize,
}

impl Desktop {
    pub fn new() -> Self {
        Self::with_margin(0)
    }

    /// With so many pixels on every side of the window, which pictures of the screen leave out.
    pub fn with_margin(margin: usize) -> Self {
        let (width, height) = (SCREEN.0 + 2 * margin, SCREEN.1 + 2 * margin);
        let folder = tempfile::tempdir().unwrap();
        let mut server = Command::new("Xvfb")
            .args([
                "-displayfd",
                "1",
                "-noreset",
                "-nolisten",
                "tcp",
                "-dpi",
                "96",
                "-screen",
                "0",
            ])
            .arg(format!("{width}x{height}x24"))
            .arg("-fbdir")
            .arg(folder.path())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .expect("these tests need Xvfb; `./bootstrap test` installs it");
        let mut number = String::new();
        BufReader::new(server.stdout.take().unwrap())
            .read_line(&mut number)
            .unwrap();
        let display = format!(":{}", number.trim());
        Self {
            server,
            display,
            folder,
            program: None,
            window: String::new(),
            picture: place_of("Picture", &Look::default()),
            margin,
        }
    }

    /// A path in the program's working folder, which is its config folder too.
    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// `brazier`, set up for this desktop.
    pub fn command(&self) -> Command {
        let mut command = brazier();
        command
            .current_dir(self.folder.path())
            .env("BRAZIER_CONFIG_DIR", self.folder.path())
            .env("DISPLAY", &self.display)
            .env("SDL_VIDEODRIVER", "x11")
            .env_remove("BRAZIER_SCALE");
        command
    }

    /// Starts `brazier` with `args`, and waits for its first frame.
    pub fn open(&mut self, args: &[&str]) {
        let mut command = self.command();
        command.args(args);
        self.open_with(command);
    }

    /// The same for any command that opens the window.
    pub fn open_with(&mut self, mut command: Command) {
        let log = File::create(self.path("stderr")).unwrap();
        self.program = Some(
            command
                .env("DISPLAY", &self.display)
                .stdout(Stdio::null())
                .stderr(log)
                .spawn()
                .unwrap(),
        );
        self.window = wait_for("the window", || {
            let ended = self.program.as_mut().unwrap().try_wait().unwrap();
            assert!(ended.is_none(), "the program ended: {}", self.stderr());
            self.xdotool("search --name .-.Brazier$|^Brazier.virtual")
                .filter(|id| !id.is_empty())
        });
        // There is no window manager to hand out the focus.
        self.act(&format!(
            "windowfocus --sync {} mousemove 400 30",
            self.window
        ));
    }

    /// Runs xdotool commands, split at spaces.
    #[track_caller]
    pub fn act(&self, commands: &str) {
        assert!(
            self.xdotool(commands).is_some(),
            "xdotool {commands} failed: {}",
            self.stderr()
        );
    }

    /// Such as `1280x780`.
    pub fn size(&self) -> String {
        let geometry = self.xdotool(&format!("getwindowgeometry {}", self.window));
        geometry.unwrap().rsplit(' ').next().unwrap().to_owned()
    }

    pub fn title(&self) -> String {
        self.xdotool(&format!("getwindowname {}", self.window))
            .unwrap_or_default()
    }

    #[track_caller]
    pub fn wait_for_title(&self, part: &str) {
        wait_until(&format!("`{part}` in the title"), || {
            self.title().contains(part)
        });
    }

    pub fn stderr(&self) -> String {
        fs::read_to_string(self.path("stderr")).unwrap_or_default()
    }

    /// The screen now, as a function from a place to its red, green and blue.
    pub fn pixels(&self) -> impl Fn(usize, usize) -> [u8; 3] + use<> {
        // Xvfb keeps the screen in this file, in XWD format: the pixels are at its end.
        let file = fs::read(self.path("Xvfb_screen0")).unwrap();
        let (margin, width) = (self.margin, SCREEN.0 + 2 * self.margin);
        let start = file.len() - width * (SCREEN.1 + 2 * margin) * 4;
        move |x, y| {
            let at = start + ((y + margin) * width + x + margin) * 4;
            [file[at + 2], file[at + 1], file[at]]
        }
    }

    /// Whether the first message above the picture has `colour` in it.
    pub fn shows_in_messages(&self, colour: [u8; 3]) -> bool {
        let screen = self.pixels();
        let is_close = |seen: [u8; 3]| {
            seen.iter()
                .zip(colour)
                .all(|(seen, it)| seen.abs_diff(it) < 24)
        };
        let (columns, top) = (self.picture.x_range(), self.picture.top() as usize);
        (columns.min as usize..columns.max as usize)
            .any(|x| (top - 42..top - 4).any(|y| is_close(screen(x, y))))
    }

    /// What the window's panel shows, as one `.rgb565` frame.
    pub fn panel(&self) -> Vec<u8> {
        self.panel_at(self.picture)
    }

    pub fn panel_at(&self, place: Rect) -> Vec<u8> {
        let (corner, scale) = (
            (place.left() as usize, place.top() as usize),
            place.width() as usize / WIDTH,
        );
        let screen = self.pixels();
        let pixel = |i: usize| {
            let (x, y) = (i % WIDTH * scale, i / WIDTH * scale);
            let [red, green, blue] = screen(corner.0 + x, corner.1 + y).map(u16::from);
            ((red >> 3) << 11 | (green >> 2) << 5 | blue >> 3).to_be_bytes()
        };
        (0..WIDTH * HEIGHT).flat_map(pixel).collect()
    }

    /// The frames that `brazier render` gives with `args`.
    pub fn render(&self, args: &[&str]) -> Vec<Vec<u8>> {
        output_of(
            self.command()
                .arg("render")
                .args(args)
                .args(["-o", "frames.rgb565"]),
        );
        let frames = fs::read(self.path("frames.rgb565")).unwrap();
        frames.chunks(WIDTH * HEIGHT * 2).map(Vec::from).collect()
    }

    /// The unsaved tuning that the window has kept for the next start.
    pub fn draft(&self) -> Option<Look> {
        let name = fs::read_to_string(self.path("unsaved/open")).ok()?;
        brazier_looks::load_preset(&self.path(&format!("unsaved/{name}.toml"))).ok()
    }

    #[track_caller]
    pub fn wait_for_value(&self, name: &str, value: i16) {
        let reached = || {
            self.draft()
                .is_some_and(|look| look.get(param(name)) == value)
        };
        wait_until(&format!("{name} to be {value}"), reached);
    }

    /// Quits by the keyboard, and checks that the program ends well.
    pub fn quit(&mut self) {
        self.act("key ctrl+q");
        self.wait_for_exit();
    }

    /// Asks the program to end, which SDL reports as it does a click on the close button.
    pub fn close(&mut self) {
        terminate(self.program.as_ref().unwrap());
        self.wait_for_exit();
    }

    fn wait_for_exit(&mut self) {
        let program = self.program.as_mut().unwrap();
        let status = wait_for("the program to end", || program.try_wait().unwrap());
        assert!(status.success(), "{status}: {}", self.stderr());
        self.program = None;
    }

    fn xdotool(&self, commands: &str) -> Option<String> {
        let output = Command::new("xdotool")
            .args(commands.split(' '))
            .env("DISPLAY", &self.display)
            .env("LC_ALL", "C.UTF-8")
            .output()
            .expect("these tests need xdotool; `./bootstrap test` installs it");
        output
            .status
            .success()
            .then(|| String::from_utf8_lossy(&output.stdout).trim().to_owned())
    }
}

fn terminate(child: &Child) {
    Command::new("sh")
        .args(["-c", &format!("kill {}", child.id())])
        .status()
        .unwrap();
}

impl Drop for Desktop {
    fn drop(&mut self) {
        if let Some(program) = &mut self.program {
            program.kill().ok();
            program.wait().ok();
        }
        // Asked nicely, the server removes its socket.
        terminate(&self.server);
        self.server.wait().ok();
    }
}

/// The sums of the red and of the blue in a `.rgb565` frame.
pub fn red_and_blue(frame: &[u8]) -> (u32, u32) {
    let sum =
        |channel: fn(&[u8]) -> u8| frame.chunks(2).map(|pixel| u32::from(channel(pixel))).sum();
    (sum(|pixel| pixel[0] >> 3), sum(|pixel| pixel[1] & 0x1F))
}
