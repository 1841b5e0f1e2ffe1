//! The Windows program as it comes out of its zip, run under Wine: `./bootstrap test-windows`.
#![cfg(target_os = "linux")]

mod computer;

use std::fs;
use std::process::Command;

use brazier_core::{Effect, Look};

use self::computer::{BOARD_PORT, Computer, MISSING_PORT};
use crate::support::{VirtualBoard, brazier, output_of};
use crate::window::desktop::{Desktop, param, wait_until};
use crate::window::places::{place_of, point_at};

/// Libraries that are part of Windows 10, as are all whose names start with `api-ms-win-`.
const PART_OF_WINDOWS: &str = "advapi32 bcryptprimitives cfgmgr32 combase gdi32 imm32 kernel32 \
    msvcrt ntdll ole32 oleaut32 setupapi shell32 user32 userenv version winmm ws2_32";

#[test]
#[ignore = "needs Wine"]
fn the_zip_holds_one_program_that_needs_only_windows() {
    let computer = Computer::new();
    let programs: Vec<_> = (fs::read_dir(computer.unpacked()).unwrap())
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .filter(|name| name.ends_with(".exe") || name.ends_with(".dll"))
        .collect();
    assert_eq!(programs, ["brazier.exe"]);

    let mut objdump = Command::new("x86_64-w64-mingw32-objdump");
    let exe = computer.unpacked().join("brazier.exe");
    let headers = output_of(objdump.arg("--private-headers").arg(exe)).to_lowercase();
    let imports: Vec<_> = (headers.lines())
        .filter_map(|line| line.trim().strip_prefix("dll name: ")?.strip_suffix(".dll"))
        .collect();
    assert!(imports.contains(&"kernel32"), "{imports:?}");
    for name in imports {
        let is_known = PART_OF_WINDOWS.split(' ').any(|known| known == name);
        assert!(is_known || name.starts_with("api-ms-win-"), "{name}.dll");
    }
}

#[test]
#[ignore = "needs Wine"]
fn every_effect_renders_the_frames_that_it_does_on_linux() {
    let computer = Computer::new();
    for effect in Effect::all() {
        let frames_by = |mut program: Command, file: &str| {
            program.args(["render", "--effect", effect.name(), "--set", "text=Grüße"]);
            program.args(["--frames", "60", "-o", file]);
            output_of(program.current_dir(computer.path("")));
            fs::read(computer.path(file)).unwrap()
        };
        let on_windows = frames_by(computer.brazier(), "windows.rgb565");
        let on_linux = frames_by(brazier(), "linux.rgb565");
        assert_eq!(on_windows.len(), 60 * 25_600);
        assert!(on_windows == on_linux, "{}", effect.name());
    }
}

#[test]
#[ignore = "needs Wine"]
fn the_window_shows_the_fire_and_keeps_the_tuning() {
    // Without room for Wine's title bar the window would shrink, and its controls move.
    const MARGIN: usize = 40;
    let (mut desktop, computer) = (Desktop::with_margin(MARGIN), Computer::new());
    let frames = desktop.render(&["--frames", "3600"]);
    let mut brazier = computer.brazier();
    // Wine's drive Z: is this machine's root.
    let config = format!("Z:{}", desktop.path("").display());
    brazier.env("BRAZIER_CONFIG_DIR", config);
    brazier.args(["--effect", "flame"]);
    desktop.open_with(brazier);
    wait_until("a frame that Linux renders too", || {
        frames[60..].contains(&desktop.panel())
    });

    let height = place_of("Height", &Look::default()).translate([MARGIN as f32; 2].into());
    desktop.act(&format!("{} mousedown 1 sleep 0.2", point_at(height, 0.5)));
    desktop.act(&format!("{} sleep 0.2 mouseup 1", point_at(height, 1.2)));
    desktop.wait_for_value("height", param("height").max());
    desktop.quit();
}

#[test]
#[ignore = "needs Wine"]
fn it_flashes_a_blank_board_over_a_com_port_and_verifies_it() {
    let computer = Computer::new();
    let board = VirtualBoard::start_with(["--blank"]);
    computer.plug_in(board.port());
    let run = |arguments: &[&str]| {
        let mut command = computer.brazier();
        output_of(command.args(arguments).args(["--port", BOARD_PORT]))
    };
    let flashed = run(&["flash"]);
    assert!(flashed.contains("is running on COM70"), "{flashed}");
    let verified = run(&["verify", "--frames", "120"]);
    assert!(verified.contains("agree on 120 of 120"), "{verified}");
}

#[test]
#[ignore = "needs Wine"]
fn a_missing_port_is_called_missing_and_not_busy() {
    let computer = Computer::new();
    let mut status = computer.brazier();
    let output = status.args(["status", "--port", MISSING_PORT]).output();
    let output = output.unwrap();
    let said = String::from_utf8_lossy(&output.stderr);
    let missing = brazier_link::Error::NotFound(MISSING_PORT.to_owned());
    assert!(!output.status.success());
    assert!(said.contains(&missing.to_string()), "{said}");
}
