//! Rust to an ESP8266 program: rustc writes assembly, and GCC's tools assemble and link it.
//!
//! LLVM's own object files cannot be linked, as their literal pools are misaligned.

use std::env;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::overlays;
use crate::peephole::shorten;
use crate::tools::{cross_rustc, root, run, tool};

const RUSTC_FLAGS: [&str; 5] = [
    // A panic becomes a bare call of `abort`: no message, and none of `core::fmt`.
    "-Zunstable-options",
    "-Cpanic=immediate-abort",
    // Keeps generic arguments in the names that listings and profiles show.
    "-Csymbol-mangling-version=v0",
    // Loop strength reduction makes negative offsets, which no load or store here can encode.
    "-Cllvm-args=-disable-lsr",
    // The loops that are worth unrolling handle eight pixels. Longer ones would only take room.
    "-Cllvm-args=-unroll-full-max-count=8",
];

/// A package of the firmware workspace, and the start-up code that it is linked with.
pub struct Program {
    /// Names the files left in target/firmware.
    pub name: &'static str,
    pub package: &'static str,
    pub start_up: &'static [&'static str],
    /// Whether the code that firmware/overlays.txt names is left in the flash.
    pub has_overlays: bool,
}

impl Program {
    pub fn file(&self, extension: &str) -> PathBuf {
        output_folder().join(self.name).with_extension(extension)
    }

    /// Leaves the ELF file, and beside it the compiler's assembly (.s) and a listing (.lst).
    pub fn build(&self) -> Result<PathBuf> {
        fs::create_dir_all(output_folder())?;
        // Tests of several crates may ask for the same program at once.
        let lock = File::create(output_folder().join(".lock"))?;
        lock.lock()?;

        let (assembly, elf) = (self.file("s"), self.file("elf"));
        let code = shorten(&place_literals(&self.compile()?));
        let linked = self.file("elf.new");
        if self.has_overlays {
            let list = fs::read_to_string(root().join(overlays::LIST))?;
            let (code, names) = overlays::split(&code, &list)?;
            fs::write(&assembly, code)?;
            overlays::link(&names, &linked, |script| self.link(script, &linked))?;
        } else {
            fs::write(&assembly, code)?;
            self.link("", &linked)?;
        }
        fs::rename(linked, &elf)?;
        let listing = run(tool("xtensa-lx106-elf-objdump")
            .args(["--disassemble", "--demangle", "--no-show-raw-insn"])
            .arg(&elf))?;
        fs::write(self.file("lst"), listing)?;
        Ok(elf)
    }

    fn compile(&self) -> Result<String> {
        let build = output_folder().join("build");
        let assembly = build.join(self.name).with_extension("s");
        let cargo = env::var_os("CARGO").unwrap_or("cargo".into());
        run(Command::new(cargo)
            .current_dir(root().join("firmware"))
            .env("RUSTC", cross_rustc()?)
            .env("RUSTC_BOOTSTRAP", "1")
            .env("CARGO_ENCODED_RUSTFLAGS", RUSTC_FLAGS.join("\x1f"))
            .env_remove("RUSTC_WRAPPER")
            .env_remove("RUSTC_WORKSPACE_WRAPPER")
            .args(["rustc", "--release", "--package", self.package])
            .args(["-Zbuild-std=core", "-Zjson-target-spec"])
            .args(["--target", "esp8266.json", "--target-dir"])
            .arg(&build)
            .arg("--")
            .arg(format!("--emit=asm={}", assembly.display())))?;
        fs::read_to_string(&assembly).with_context(|| {
            let (assembly, build) = (assembly.display(), build.display());
            format!("cannot read {assembly}; delete {build} and build again")
        })
    }

    /// `script` adds to memory.ld.
    fn link(&self, script: &str, elf: &Path) -> Result<()> {
        fs::write(self.file("ld"), script)?;
        run(tool("xtensa-lx106-elf-gcc")
            .current_dir(root().join("firmware"))
            .args([
                "-mlongcalls",
                // Aligning branch targets takes a kilobyte. The cycle model counts them as unaligned.
                "-mno-target-align",
                "-Wl,--size-opt",
                "-nostdlib",
                "-Wl,--gc-sections,-z,noexecstack",
            ])
            .args(["-T", "memory.ld", "-T"])
            .arg(self.file("ld"))
            .args(self.start_up)
            .arg(self.file("s"))
            // For memcpy and its kin, and the few routines that the runtime crate leaves out.
            .args(["-lc", "-lgcc", "-o"])
            .arg(elf))?;
        Ok(())
    }
}

fn output_folder() -> PathBuf {
    root().join("target/firmware")
}

/// LLVM opens a literal pool in whichever section came last, which may hold data.
fn place_literals(assembly: &str) -> String {
    assembly.replace("\t.literal_position\n", "\t.text\n\t.literal_position\n")
}
