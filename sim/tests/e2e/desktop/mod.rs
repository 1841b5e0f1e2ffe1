//! `render`, `list`, the docs and the set-up script.

#[cfg(target_os = "linux")]
mod bootstrap;
mod checkout;
mod docs;
mod list;
mod look_flags;
mod panels;
mod render;
mod symptoms;

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use tempfile::TempDir;

use crate::support::output_of;

const WIDTH: usize = 160;
const HEIGHT: usize = 80;
const FRAME_BYTES: usize = 25_600;

/// A user with an empty folder, no saved presets and no display.
struct NewUser(TempDir);

impl NewUser {
    fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }

    /// `brazier` with these arguments, which are split at spaces.
    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_brazier"));
        command
            .args(arguments.split_whitespace())
            .current_dir(self.0.path())
            .env("BRAZIER_CONFIG_DIR", self.path("config"))
            .env_remove("DISPLAY")
            .env_remove("WAYLAND_DISPLAY");
        command
    }

    /// The standard output of a command that must succeed.
    fn run(&self, arguments: &str) -> String {
        output_of(&mut self.command(arguments))
    }

    /// Checks that a command ends with `status`, prints no result, and says `expected`.
    fn refuses(&self, arguments: &str, status: i32, expected: &str) {
        let output = self.command(arguments).output().unwrap();
        let message = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(status), "{arguments}: {message}");
        assert!(message.contains(expected), "{arguments}: {message}");
        assert!(output.stdout.is_empty(), "{arguments}");
    }

    /// The pixels of every frame that `render` writes with these flags.
    fn raw(&self, flags: &str) -> Vec<u16> {
        self.run(&format!("render {flags} -o out.rgb565"));
        let bytes = fs::read(self.path("out.rgb565")).unwrap();
        assert_eq!(bytes.len() % FRAME_BYTES, 0);
        bytes
            .as_chunks()
            .0
            .iter()
            .copied()
            .map(u16::from_be_bytes)
            .collect()
    }
}

/// Red, green and blue in their 5, 6 and 5 bits.
fn channels(pixel: u16) -> [u16; 3] {
    [pixel >> 11, (pixel >> 5) & 0x3F, pixel & 0x1F]
}
