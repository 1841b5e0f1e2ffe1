//! The set-up script, on make-believe machines whose every program is a few lines of shell.

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::process::Command;

use super::NewUser;

struct Machine(NewUser);

struct Outcome {
    succeeded: bool,
    /// What the programs that install or run things were asked to do.
    calls: String,
    said: String,
}

impl Machine {
    /// A Debian machine with all that the simulator needs, and nothing for the firmware.
    fn new() -> Self {
        let machine = Self(NewUser::new());
        machine
            .0
            .write("bootstrap", include_str!("../../../../bootstrap"));
        machine.0.write("Cargo.toml", "rust-version = \"1.95\"\n");
        for program in ["cc", "pkg-config", "cargo"] {
            machine.add(program, "true");
        }
        machine.add("rustc", "echo rustc 1.100.0");
        machine.add("id", "echo 0");
        machine.add("env", r#"shift; "$@""#);
        machine.add("apt-get", r#"echo apt-get "$@""#);
        machine.add(
            "just",
            r#"[ "$1" = --version ] && echo just 1.40.0 || echo "just $# $* $RUSTUP_TOOLCHAIN""#,
        );
        machine
    }

    fn add(&self, program: &str, script: &str) {
        let name = format!("bin/{program}");
        self.0.write(&name, format!("#!/bin/sh\n{script}\n"));
        fs::set_permissions(self.0.path(&name), Permissions::from_mode(0o755)).unwrap();
    }

    fn remove(&self, program: &str) {
        fs::remove_file(self.0.path("bin").join(program)).unwrap();
    }

    fn lose_sdl(&self) {
        self.add("pkg-config", r#"[ "$2" != sdl2 ]"#);
    }

    fn bootstrap(&self, arguments: &[&str]) -> Outcome {
        self.bootstrap_on("linux-gnu", arguments)
    }

    /// The same on the system that bash calls `system`.
    fn bootstrap_on(&self, system: &str, arguments: &[&str]) -> Outcome {
        let output = Command::new("/bin/bash")
            .arg(self.0.path("bootstrap"))
            .args(arguments)
            .env_clear()
            .env("OSTYPE", system)
            .env("HOME", self.0.path("home"))
            .env("PATH", self.0.path("bin"))
            .output()
            .unwrap();
        let text = |bytes: Vec<u8>| String::from_utf8(bytes).unwrap();
        Outcome {
            succeeded: output.status.success(),
            calls: text(output.stdout),
            said: text(output.stderr),
        }
    }
}

#[test]
fn with_nothing_missing_it_only_hands_over() {
    let outcome = Machine::new().bootstrap(&["run", "--set", "text=two words"]);
    assert!(outcome.succeeded);
    assert_eq!(outcome.said, "");
    assert_eq!(outcome.calls, "just 3 run --set text=two words \n");
}

#[test]
fn it_installs_only_what_is_missing_and_says_so() {
    let machine = Machine::new();
    machine.lose_sdl();
    let outcome = machine.bootstrap(&["run"]);
    assert!(
        outcome
            .said
            .starts_with("bootstrap: installing with apt: libsdl2-dev\n"),
        "{}",
        outcome.said
    );
    assert!(
        outcome.said.ends_with("--no-remove libsdl2-dev\n"),
        "{}",
        outcome.said
    );
    assert!(outcome.succeeded && outcome.calls.starts_with("just 1 run"));
}

#[test]
fn it_can_install_without_running_the_recipe() {
    let machine = Machine::new();
    machine.lose_sdl();
    let outcome = machine.bootstrap(&["--install", "run"]);
    assert!(outcome.said.ends_with("--no-remove libsdl2-dev\n"));
    assert!(outcome.succeeded && outcome.calls.is_empty());
}

#[test]
fn it_uses_sudo_when_not_root() {
    let machine = Machine::new();
    machine.lose_sdl();
    machine.add("id", "echo 1000");
    let without = machine.bootstrap(&["run"]);
    assert!(
        !without.succeeded && without.said.contains("As root, run: apt-get install"),
        "{}",
        without.said
    );
    machine.add("sudo", r#"printf 'sudo '; "$@""#);
    let with = machine.bootstrap(&["run"]);
    assert!(
        with.succeeded && with.said.matches("sudo apt-get").count() == 2,
        "{}",
        with.said
    );
}

#[test]
fn without_apt_it_names_the_packages() {
    let machine = Machine::new();
    machine.lose_sdl();
    machine.remove("apt-get");
    let outcome = machine.bootstrap(&["run"]);
    assert!(
        outcome
            .said
            .contains("SDL2 with its headers (Debian: libsdl2-dev)"),
        "{}",
        outcome.said
    );
    assert!(!outcome.succeeded && outcome.calls.is_empty());
}

#[test]
fn flashing_an_unchanged_checkout_needs_no_cross_compiler() {
    for recipe in ["flash", "board", "bench"] {
        let outcome = Machine::new().bootstrap(&[recipe]);
        assert!(
            outcome.succeeded && outcome.said.is_empty(),
            "{}",
            outcome.said
        );
    }
}

#[test]
fn the_tests_need_the_firmware_toolchain_too() {
    let outcome = Machine::new().bootstrap(&["--dry-run", "test"]);
    for tool in [
        "gcc-xtensa-lx106",
        "xvfb",
        "xdotool",
        "esptool",
        "QEMU",
        "library source",
    ] {
        assert!(outcome.said.contains(tool), "{tool}: {}", outcome.said);
    }
    assert!(outcome.succeeded && outcome.calls.is_empty() && !outcome.said.contains("apt-get"));
}

#[test]
fn only_the_windows_recipes_ask_for_mingw_and_only_their_test_for_wine() {
    let wanted = |arguments: &[&str]| {
        let said = Machine::new().bootstrap(arguments).said;
        ["mingw", "CMake", "wine"].map(|tool| said.contains(tool))
    };
    assert_eq!(wanted(&["--dry-run", "test"]), [false; 3]);
    assert_eq!(wanted(&["--dry-run", "dist"]), [false; 3]);
    assert_eq!(
        wanted(&["--dry-run", "dist", "windows"]),
        [true, true, false]
    );
    assert_eq!(wanted(&["--dry-run", "test-windows"]), [true; 3]);
}

#[test]
fn on_macos_it_needs_cmake_in_place_of_sdl() {
    let machine = Machine::new();
    machine.remove("apt-get");
    machine.remove("pkg-config");
    let outcome = machine.bootstrap_on("darwin24", &["--dry-run", "run"]);
    assert_eq!(
        outcome.said,
        "bootstrap: would install CMake into target/tools\n"
    );
    machine.add("cmake", "true");
    let outcome = machine.bootstrap_on("darwin24", &["run"]);
    assert_eq!((&*outcome.said, &*outcome.calls), ("", "just 1 run \n"));
}

#[test]
fn on_windows_it_points_to_cargo() {
    let outcome = Machine::new().bootstrap_on("msys", &["run"]);
    assert!(
        !outcome.succeeded && outcome.said.contains("cargo run --release"),
        "{}",
        outcome.said
    );
}

#[test]
fn an_old_rust_is_replaced_for_this_run_or_explained() {
    let machine = Machine::new();
    machine.add("rustc", "echo rustc 1.63.0");
    let stuck = machine.bootstrap(&["run"]);
    assert!(
        !stuck.succeeded
            && stuck
                .said
                .contains("needs Rust 1.95 or later, and found rustc 1.63.0"),
        "{}",
        stuck.said
    );
    machine.add("rustup", r#"echo rustup "$@""#);
    let helped = machine.bootstrap(&["run"]);
    assert!(
        helped.calls.starts_with("rustup toolchain install 1.95 "),
        "{}",
        helped.calls
    );
    assert!(
        helped.calls.ends_with("just 1 run 1.95\n"),
        "{}",
        helped.calls
    );
    machine.remove("rustup");
    machine.remove("rustc");
    assert!(machine.bootstrap(&["run"]).said.contains("found none"));
}
