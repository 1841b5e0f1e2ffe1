//! Finds and runs the programs that the build needs.

use std::env;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, bail, ensure};

/// The top of the checkout.
pub fn root() -> &'static Path {
    let this_crate = Path::new(env!("CARGO_MANIFEST_DIR"));
    this_crate.ancestors().nth(2).unwrap_or(this_crate)
}

/// A program in target/tools/bin, where `bootstrap` puts some, or else on the PATH.
pub fn tool(name: &str) -> Command {
    let private = root().join("target/tools/bin").join(name);
    if private.exists() {
        Command::new(private)
    } else {
        Command::new(name)
    }
}

/// Runs a command to its end and returns its standard output. Its complaints go to the terminal.
pub fn run(command: &mut Command) -> Result<Vec<u8>> {
    let name = command.get_program().display().to_string();
    let output = command
        .stdin(Stdio::null())
        .stderr(Stdio::inherit())
        .output()
        .with_context(|| format!("cannot run {name}; `./bootstrap test` installs it"))?;
    ensure!(output.status.success(), "{name} failed ({})", output.status);
    Ok(output.stdout)
}

/// A compiler that has its library's source, from which cargo builds `core` for the LX106.
pub fn cross_rustc() -> Result<PathBuf> {
    let candidates = match env::var_os("XTENSA_RUSTC") {
        Some(chosen) => vec![chosen.into()],
        None => vec![root().join("target/tools/bin/xtensa-rustc"), "rustc".into()],
    };
    match candidates.into_iter().find(|rustc| has_source(rustc)) {
        Some(rustc) => Ok(rustc),
        None => bail!(
            "found no rustc with its library source. Run `rustup component add rust-src`, or \
             `firmware/unpack-tool rustc` on Debian 12, or name one in XTENSA_RUSTC"
        ),
    }
}

fn has_source(rustc: &Path) -> bool {
    let answer = Command::new(rustc).args(["--print", "sysroot"]).output();
    answer.is_ok_and(|answer| {
        Path::new(String::from_utf8_lossy(&answer.stdout).trim())
            .join("lib/rustlib/src/rust/library/core")
            .is_dir()
    })
}
