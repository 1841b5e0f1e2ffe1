//! `brazier flash` and the real esptool write the image, and what they wrote is booted.

use std::fs;
use std::path::Path;
use std::time::Duration;

use anyhow::Result;
use brazier_core::{Effect, Look};
use brazier_emulator::{Board, Flash, Options};
use brazier_protocol::{ColorOrder, DriverSettings, Request};
use brazier_st7735::Glass;

use super::assert_fails;
use crate::bridge::shell::{eventually, pull, run};
use crate::support::{Rig, VirtualBoard, brazier, image, image_path, output_of, with_tools};

const FRAME_BYTES: usize = 25_600;
/// After a restart the board makes up for lost time, and its first frames run into each other.
const SKIPPED: usize = 10;
/// Enough for every effect to have lit most of the glass.
const FRAMES: usize = 45;
const SECTOR: usize = 4096;
const SEED: u32 = 77;

/// Flashes with this esptool, or with none if it is empty.
fn flash(board: &VirtualBoard, esptool: &str) {
    let output = brazier()
        .args(["flash", "--port", board.port()])
        .env("ESPTOOL", esptool)
        .output()
        .unwrap();
    let remarks = String::from_utf8_lossy(&output.stderr);
    assert!(
        output.status.success() && remarks.contains("100%") && !remarks.contains("warning"),
        "{remarks}"
    );
    assert!(String::from_utf8_lossy(&output.stdout).contains("is running on"));
}

fn render(folder: &Path, effect: Effect, glass: Glass) -> Vec<u8> {
    let path = folder.join("frames.rgb565");
    let flags = format!(
        "render --effect {} --glass {glass} --seed {SEED} --skip {SKIPPED} --frames {FRAMES} -o",
        effect.name()
    );
    output_of(brazier().args(flags.split(' ')).arg(&path));
    fs::read(path).unwrap()
}

fn calibration_for(glass: Glass) -> DriverSettings {
    let (x, y) = glass.offset();
    DriverSettings {
        x_offset: x as u8,
        y_offset: y as u8,
        color_order: if glass.bgr() {
            ColorOrder::Bgr
        } else {
            ColorOrder::Rgb
        },
        inverted: glass.inverted(),
        ..DriverSettings::DEFAULT
    }
}

/// Watches the glass, and tells how many of these frames it shows whole and in order.
fn frames_shown(rig: &Rig, frames: &[u8]) -> Result<usize> {
    let shown = frames.chunks(FRAME_BYTES).take_while(|&frame| {
        // A frame is due every 17 ms, and then stays whole for several.
        (0..20 * (SKIPPED + 2)).any(|_| {
            rig.run_for(Duration::from_millis(1)).is_ok()
                && rig.board().picture().to_bytes() == frame
        })
    });
    let count = shown.count();
    rig.run_for(Duration::ZERO).map(|()| count)
}

#[test]
fn what_was_flashed_draws_what_render_does_for_every_effect_and_glass() -> Result<()> {
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("flash.bin");
    let board = VirtualBoard::start_with([Path::new("--blank"), Path::new("--flash"), &path]);
    assert!(fs::read(&path)?.iter().all(|&byte| byte == 0xFF));
    flash(&board, "");
    drop(board);
    let written = fs::read(&path)?;
    assert!(written.starts_with(image().bytes()));

    for glass in Glass::ALL {
        let mut chip = Flash::blank();
        chip.overwrite(0, &written);
        let mut rig = Rig::new(Board::new(
            chip,
            Options {
                glass,
                ..Options::default()
            },
        ));
        let mut client = rig.connect()?;
        client.change(&Request::SetDriver(calibration_for(glass)))?;
        for effect in Effect::all() {
            client.set_look(&Look::new(effect), false)?;
            client.change(&Request::Restart {
                seed: SEED,
                tick: 0,
            })?;
            let frames = render(folder.path(), effect, glass);
            assert!(
                frames[frames.len() - FRAME_BYTES..]
                    .iter()
                    .any(|&byte| byte != 0)
            );
            assert_eq!(
                frames_shown(&rig, &frames)?,
                FRAMES,
                "{} on {glass}",
                effect.name()
            );
        }

        // The comparison can fail: the frames of one seed are not those of another.
        client.set_look(&Look::default(), false)?;
        client.change(&Request::Restart {
            seed: SEED + 1,
            tick: 0,
        })?;
        assert!(
            frames_shown(&rig, &render(folder.path(), Look::default().effect, glass))? < FRAMES
        );
    }
    Ok(())
}

#[test]
fn esptool_and_our_flasher_write_the_image_and_spare_the_rest() -> Result<()> {
    let folder = tempfile::tempdir()?;
    // No byte is erased to begin with, so that it shows how far each erases.
    let used: Vec<u8> = (0..1 << 20).map(|at| (at % 251) as u8).collect();
    let mut written = Vec::new();
    for esptool in ["", "esptool"] {
        let path = folder.path().join(format!("{esptool}.flash"));
        fs::write(&path, &used)?;
        let board = VirtualBoard::start_with([Path::new("--blank"), Path::new("--flash"), &path]);
        flash(&board, esptool);
        drop(board);
        written.push(fs::read(path)?);
    }
    let mut expected = image().bytes().to_vec();
    expected.resize(expected.len().next_multiple_of(SECTOR), 0xFF);
    let end = expected.len();
    expected.extend(&used[end..]);
    assert!(written[0] == expected);
    // The ROM erases sectors in pairs.
    assert!(written[1][..end] == expected[..end] && written[1].ends_with(&used[end + SECTOR..]));
    Ok(())
}

#[test]
fn saved_settings_survive_flashing_and_the_lock_that_the_loader_leaves() {
    let mut board = VirtualBoard::start();
    let port = board.port();
    eventually(|| run(port, "push --effect doom --set wind=40 --save").code == 0);
    let saved = pull(port);
    flash(&board, "");
    assert_eq!(pull(port), saved);

    // Leaving the loader by its own command write-protects the chip.
    output_of(with_tools("esptool").args([
        "--chip",
        "esp8266",
        "--port",
        port,
        "--no-stub",
        "--after",
        "soft-reset",
        "flash-id",
    ]));
    eventually(|| run(port, "status").code == 0);
    run(port, "push --effect candle --save").ok();

    board.control("power-cycle");
    eventually(|| run(board.port(), "status").code == 0);
    assert_eq!(pull(board.port()).effect.name(), "candle");
}

#[test]
fn a_missing_port_and_a_failing_esptool_each_get_their_message() {
    let flash_on = |port: &str| {
        let mut command = brazier();
        command
            .args(["flash", "--port", port, "--image"])
            .arg(image_path());
        command
    };
    let folder = tempfile::tempdir().unwrap();
    assert_fails(
        &mut flash_on(folder.path().join("ttyUSB9").to_str().unwrap()),
        &["there is no port"],
    );

    assert_fails(&mut flash_on("/dev/null"), &["as a serial port"]);

    let board = VirtualBoard::start_with(["--blank"]);
    assert_fails(
        flash_on(board.port()).env("ESPTOOL", "false"),
        &["esptool could not flash", "cable"],
    );
    assert_fails(
        flash_on(board.port()).env("ESPTOOL", "true"),
        &["does not hold the image", "flash again"],
    );
}
