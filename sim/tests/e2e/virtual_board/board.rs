//! `brazier board` as a user runs it.

use std::fs;
use std::io::Read;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use super::assert_fails;
use crate::bridge::shell::{eventually, json, run};
use crate::support::{VirtualBoard, brazier, image, image_path, output_of};

/// Whether the glass shows mostly red among its lit pixels, and not the white of a sleeping panel.
fn burns_red(glass: &[u8]) -> bool {
    let level = |shift: u16| -> u32 {
        glass
            .as_chunks()
            .0
            .iter()
            .map(|&pixel| u32::from(u16::from_be_bytes(pixel) >> shift & 31))
            .sum()
    };
    level(11) > 2 * level(0) + 10_000
}

#[test]
fn it_burns_with_no_computer_attached_and_again_after_a_reset() {
    let mut board = VirtualBoard::start();
    eventually(|| burns_red(&board.glass()));
    let first = board.glass();
    eventually(|| board.glass() != first);
    board.control("reset");
    eventually(|| run(board.port(), "status").out.contains("reset-pin"));
    eventually(|| burns_red(&board.glass()));
}

#[test]
fn it_boots_an_elf_file_too() {
    let mut board =
        VirtualBoard::start_with(["--image".into(), image_path().with_extension("elf")]);
    eventually(|| burns_red(&board.glass()));
}

#[test]
fn its_clock_never_runs_ahead_of_the_real_one() {
    let started = Instant::now();
    let board = VirtualBoard::start();
    eventually(|| {
        let status = run(board.port(), "status --json");
        status.code == 0
            && serde_json::from_str::<serde_json::Value>(&status.out).unwrap()["uptime_seconds"]
                .as_u64()
                >= Some(3)
    });
    assert!(started.elapsed() >= Duration::from_secs(3));
    assert_eq!(
        json(board.port(), "status")["fps"].as_f64().map(f64::round),
        Some(60.0)
    );
}

#[test]
fn the_ports_baud_rate_decides_whether_the_roms_banner_is_readable() {
    for (baud, readable) in [(74_880, true), (115_200, false)] {
        let mut board = VirtualBoard::start_with(["--blank"]);
        let mut port = serialport::new(board.port(), baud)
            .timeout(Duration::from_secs(60))
            .open()
            .unwrap();
        // Twice, since the first may follow the end of the banner from power-on.
        let mut banner = [0; 60];
        let mut heard = Vec::new();
        for _ in 0..2 {
            board.control("reset");
            port.read_exact(&mut banner).unwrap();
            heard.extend(banner);
        }
        assert_eq!(
            String::from_utf8_lossy(&heard).contains("rst cause"),
            readable,
            "{baud}"
        );
    }
}

#[test]
fn a_program_that_breaks_the_rules_ends_it_with_the_address() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("illegal.bin");
    // One segment of four zero bytes, which is the instruction ILL, and its checksum.
    let mut bytes = [0x4003_01E9_u32, 0x4010_0000, 0x4010_0000, 4, 0, 0, 0, 0]
        .map(u32::to_le_bytes)
        .concat();
    bytes[31] = 0xEF;
    fs::write(&path, bytes).unwrap();
    assert_fails(
        brazier().args(["board", "--headless", "--image"]).arg(path),
        &["stopped", "illegal instruction", "0x40100000"],
    );
}

#[test]
fn faults_are_planted_by_name() {
    let mut board = VirtualBoard::start_with(["--fault", "no-panel", "--fault", "spi-limit=20"]);
    // A panel would be white until the firmware wakes it, and then burn.
    assert!(board.glass().iter().all(|&byte| byte == 0));
    for (fault, words) in [
        ("smoke", "unreadable-panel"),
        ("spi-limit=fast", "1 to 80 MHz"),
    ] {
        let refusal = brazier()
            .args(["board", "--fault", fault])
            .output()
            .unwrap();
        let message = String::from_utf8_lossy(&refusal.stderr);
        assert_eq!(refusal.status.code(), Some(2), "{message}");
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn unusable_files_are_named_and_left_alone() {
    let folder = tempfile::tempdir().unwrap();
    let [notes, cut, missing] =
        ["notes.txt", "cut.bin", "missing.bin"].map(|name| folder.path().join(name));
    fs::write(&notes, "my notes").unwrap();
    fs::write(&cut, &image().bytes()[..1000]).unwrap();
    for (flag, path, words) in [
        ("--image", &notes, "neither an ESP8266 image"),
        ("--image", &cut, "cut short"),
        ("--image", &missing, "bootstrap firmware"),
        ("--flash", &notes, "no flash dump"),
    ] {
        let name = path.file_name().unwrap().to_str().unwrap();
        assert_fails(
            brazier().args(["board", "--headless", flag]).arg(path),
            &[name, words],
        );
    }
    assert_eq!(fs::read(notes).unwrap(), b"my notes");
}

#[test]
fn without_a_display_it_points_to_headless() {
    let mut command = brazier();
    command.arg("board").env("BRAZIER_IMAGE", image_path());
    assert_fails(
        command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY"),
        &["--headless"],
    );
}

#[test]
fn away_from_the_checkout_the_program_alone_is_enough() {
    // On the same file system, so that the program can be linked: a fresh copy may be busy.
    let folder = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    let bin = folder.path();
    fs::hard_link(env!("CARGO_BIN_EXE_brazier"), bin.join("brazier")).unwrap();
    let installed = |arguments: &str| {
        let mut command = Command::new(bin.join("brazier"));
        command
            .args(arguments.split(' '))
            .current_dir(bin)
            .stdin(Stdio::null());
        command
            .env_remove("BRAZIER_IMAGE")
            .env_remove("ESPTOOL")
            .env("PATH", "");
        command
    };
    assert!(output_of(&mut installed("board --headless --controls")).starts_with("/dev/"));
    let measured = installed("bench --preset classic-candle --profile")
        .output()
        .unwrap();
    let remarks = String::from_utf8_lossy(&measured.stderr);
    assert!(
        measured.status.success() && !remarks.contains("warning"),
        "{remarks}"
    );
    assert!(String::from_utf8_lossy(&measured.stdout).contains("draw_row"));

    let board = VirtualBoard::start_with(["--blank"]);
    let flash = format!("flash --port {}", board.port());
    assert!(output_of(&mut installed(&flash)).contains("is running on"));
}

#[test]
fn the_program_carries_the_very_image_that_is_tested() {
    assert_eq!(fs::read(image_path()).unwrap(), brazier_image::BOOT_IMAGE);
}
