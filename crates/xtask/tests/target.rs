//! The core, compiled for the LX106 and run on QEMU, draws what it draws on this computer.
//!
//! LLVM's Xtensa back end is young, and this is the guard against its mistakes.

use std::path::PathBuf;
use std::sync::LazyLock;

use anyhow::Result;
use xtask::qemu::{self, Scene};

const FRAMES: u32 = 300;

static PROGRAM: LazyLock<PathBuf> = LazyLock::new(|| qemu::build().unwrap());

#[test]
fn every_preset_draws_the_same_frames() -> Result<()> {
    for scene in Scene::presets() {
        qemu::play(&PROGRAM, &scene, FRAMES)?.compare_with_host(&scene)?;
    }
    Ok(())
}

#[test]
fn random_changes_draw_the_same_frames() -> Result<()> {
    for scene in Scene::scripts(4) {
        qemu::play(&PROGRAM, &scene, 2 * FRAMES)?.compare_with_host(&scene)?;
    }
    Ok(())
}

#[test]
fn random_changes_draw_the_same_frames_on_every_other_panel() -> Result<()> {
    for scene in Scene::scripts(1).flat_map(Scene::at_other_sizes) {
        qemu::play(&PROGRAM, &scene, FRAMES)?.compare_with_host(&scene)?;
    }
    Ok(())
}

#[test]
fn a_frame_that_differs_is_named() -> Result<()> {
    let scene = Scene::presets().next().unwrap();
    let mut played = qemu::play(&PROGRAM, &scene, 5)?;
    played.checksums[3] ^= 1;
    let error = played.compare_with_host(&scene).unwrap_err();
    assert!(error.to_string().contains("frame 3"), "{error}");
    Ok(())
}
