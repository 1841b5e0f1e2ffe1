//! What the tests share: the `brazier` binary, the firmware image and virtual boards.

use std::ffi::OsStr;
use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};

use brazier_emulator::{Board, Image, Options};
use brazier_image::{ORIGIN, Origin};
pub use brazier_rig::Rig;

/// The `brazier` binary.
pub fn brazier() -> Command {
    let mut command = with_tools(env!("CARGO_BIN_EXE_brazier"));
    command.env_remove("BRAZIER_IMAGE").env_remove("ESPTOOL");
    command
}

/// A program, with the tools that `bootstrap` installs on its PATH.
pub fn with_tools(program: &str) -> Command {
    let mut folders = vec![target().join("tools/bin")];
    folders.extend(std::env::split_paths(
        &std::env::var_os("PATH").unwrap_or_default(),
    ));
    let mut command = Command::new(program);
    command.env("PATH", std::env::join_paths(folders).unwrap());
    command
}

/// The standard output of a command that must succeed.
#[track_caller]
pub fn output_of(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(
        output.status.success(),
        "{command:?}: {}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8(output.stdout).unwrap()
}

/// The checkout's `target` folder.
pub fn target() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../target")
}

/// The file whose very bytes the program carries: the released image, unless its sources were edited.
pub fn image_path() -> PathBuf {
    let path = match ORIGIN {
        Origin::Released => Path::new(env!("CARGO_MANIFEST_DIR")).join("../firmware/released"),
        Origin::Own => target().join("firmware"),
        _ => panic!("the firmware's sources were edited: run `cargo xtask firmware` first"),
    };
    path.join("brazier.bin")
}

/// The firmware, with its symbols.
pub fn image() -> Image {
    Image::open(image_path()).unwrap()
}

/// A board in emulated time that has just been powered on with the firmware.
pub fn rig(options: Options) -> Rig {
    Rig::new(Board::with_image(&image(), options))
}

/// A running `brazier board --headless`. Dropping it unplugs it.
pub struct VirtualBoard {
    child: Child,
    answers: BufReader<ChildStdout>,
    port: String,
}

impl VirtualBoard {
    /// A board with the firmware. It takes half a second more to boot, which clients wait for.
    pub fn start() -> Self {
        Self::start_with([""; 0])
    }

    /// The same with more flags, such as `--image`, `--flash`, `--glass`, `--drift` or `--blank`.
    pub fn start_with(flags: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Self {
        let mut child = brazier()
            .args(["board", "--headless", "--controls"])
            .args(flags)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let answers = BufReader::new(child.stdout.take().unwrap());
        let mut board = Self {
            child,
            answers,
            port: String::new(),
        };
        board.port = board.read_line();
        board
    }

    /// The pseudo-terminal's path.
    pub fn port(&self) -> &str {
        &self.port
    }

    /// Has the board carry out `reset`, `power-cycle` or `screenshot FILE`.
    pub fn control(&mut self, line: &str) {
        writeln!(self.child.stdin.as_ref().unwrap(), "{line}").unwrap();
        assert_eq!(self.read_line(), "ok");
    }

    /// The glass now, as one `.rgb565` frame. It may be caught between two frames.
    pub fn glass(&mut self) -> Vec<u8> {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("glass.rgb565");
        self.control(&format!("screenshot {}", path.display()));
        std::fs::read(path).unwrap()
    }

    fn read_line(&mut self) -> String {
        let mut line = String::new();
        assert!(
            self.answers.read_line(&mut line).unwrap() > 0,
            "the virtual board has ended"
        );
        line.trim_end().to_owned()
    }
}

impl Drop for VirtualBoard {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
