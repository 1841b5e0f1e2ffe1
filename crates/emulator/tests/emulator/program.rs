//! Builds and runs the test programs.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use brazier_emulator::{Board, Image, Options, Reason, Stop};
use tempfile::TempDir;

/// Longer than any of the programs runs.
const PATIENCE: Duration = Duration::from_secs(5);

/// An ELF file, which lasts as long as this does.
pub struct Program(TempDir);

impl Program {
    /// From C that follows `programs/prelude.h`.
    pub fn c(source: &str) -> Self {
        Self::build("test.c", &format!("#include \"prelude.h\"\n{source}"))
    }

    /// From assembly that defines `start`.
    pub fn assembly(source: &str) -> Self {
        Self::build("test.s", source)
    }

    fn build(name: &str, source: &str) -> Self {
        let programs = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/emulator/programs");
        let program = Self(tempfile::tempdir().unwrap());
        let source_path = program.0.path().join(name);
        std::fs::write(&source_path, format!("{source}\n")).unwrap();
        run(Command::new("xtensa-lx106-elf-gcc")
            .args([
                "-O1",
                "-fno-builtin",
                "-mlongcalls",
                "-nostdlib",
                "-Wl,--no-relax",
                "-I",
            ])
            .arg(&programs)
            .arg("-T")
            .args([programs.join("link.ld"), source_path])
            .arg("-o")
            .arg(program.elf()));
        program
    }

    pub fn elf(&self) -> PathBuf {
        self.0.path().join("test.elf")
    }

    pub fn image(&self) -> Image {
        Image::open(self.elf()).unwrap()
    }

    pub fn board(&self) -> Board {
        self.board_with(Options::default())
    }

    /// A board on which the ROM has finished printing, and the program is about to start.
    pub fn board_with(&self, options: Options) -> Board {
        let mut board = Board::with_image(
            &self.image(),
            Options {
                semihosting: true,
                ..options
            },
        );
        await_program(&mut board);
        board
    }
}

/// Runs to the program's first instructions, and drops the ROM's banner.
pub fn await_program(board: &mut Board) {
    while !board.runs_program() {
        assert!(board.now() < 4 * PATIENCE, "the program never started");
        board.receive();
        // A stop comes again at the next call.
        let _ = board.run_for(Duration::from_micros(1));
    }
}

/// A C program whose `test` has this body.
pub fn body(statements: &str) -> Program {
    Program::c(&format!("void test(void) {{ {statements} }}"))
}

pub fn stop_of(board: &mut Board) -> Stop {
    board
        .run_for(PATIENCE)
        .expect_err("the program should have ended")
}

/// Runs the program to its end, and gives its last `N` reports.
pub fn reports<const N: usize>(board: &mut Board) -> [u32; N] {
    let stop = stop_of(board);
    assert_eq!(stop.reason, Reason::Exited(0), "{stop}");
    *words(board.semihosted())
        .last_chunk()
        .expect("too few reports")
}

pub fn words(bytes: &[u8]) -> Vec<u32> {
    bytes
        .as_chunks()
        .0
        .iter()
        .copied()
        .map(u32::from_le_bytes)
        .collect()
}

/// A tool that `bootstrap` installs, or else the one on the PATH.
pub fn tool(name: &str) -> Command {
    let private = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("../../target/tools/bin")
        .join(name);
    Command::new(if private.exists() {
        private
    } else {
        name.into()
    })
}

/// Runs a tool and gives its standard output.
pub fn run(command: &mut Command) -> Vec<u8> {
    let name = command.get_program().to_owned();
    let output = command
        .output()
        .unwrap_or_else(|error| panic!("{name:?}: {error}; run `./bootstrap test`"));
    assert!(
        output.status.success(),
        "{name:?}: {}",
        String::from_utf8_lossy(&output.stderr)
    );
    output.stdout
}
