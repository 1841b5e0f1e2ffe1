//! `push`, `pull`, `status`, `snapshot`, `verify`, `calibrate` and `factory-reset`.

use std::fs;

use brazier_core::{Look, Text};
use fastrand::Rng;
use serde_json::json;

use super::looks::{change, gradient, preset};
use super::shell::{eventually, json, pull, run};
use super::with_other_pixels;
use crate::support::VirtualBoard;

#[test]
fn save_load_push_and_pull_give_back_the_identical_look() {
    let mut board = VirtualBoard::start();
    let folder = tempfile::tempdir().unwrap();
    let (sent, back) = (folder.path().join("a.toml"), folder.path().join("b.toml"));
    let (mut look, mut random) = (Look::default(), Rng::with_seed(8));
    for _ in 0..3 {
        (0..200).for_each(|_| change(&mut look, &mut random));
        look.palette = gradient(40, &mut random);
        look.text = Text::new(" \"Grüße\" \\ ½ = #1 ").unwrap();
        brazier_looks::save_preset(&sent, &look).unwrap();
        run(
            board.port(),
            &format!("push --save --preset {}", sent.display()),
        )
        .ok();
        board.control("power-cycle");
        run(board.port(), &format!("pull -o {}", back.display())).ok();
        assert_eq!(brazier_looks::load_preset(&back).unwrap(), look);
        assert_eq!(fs::read(&back).unwrap(), fs::read(&sent).unwrap());
    }
}

#[test]
fn a_look_is_saved_only_on_request_and_status_says_so() {
    let mut board = VirtualBoard::start();
    assert_eq!(run(board.port(), "push --preset candle").ok(), "");
    assert_eq!(pull(board.port()), preset("candle"));
    let status = json(board.port(), "status");
    assert_eq!(status["unsaved"], json!(["look"]));
    assert_eq!(status["version"], env!("CARGO_PKG_VERSION"));
    assert_eq!(status["same_build"], true);
    assert_eq!(status["reset_cause"], "power-on");
    assert_eq!(status["link_errors"]["overruns"], 0);

    board.control("reset");
    assert_eq!(pull(board.port()), Look::default());
    eventually(|| (59.0..61.0).contains(&json(board.port(), "status")["fps"].as_f64().unwrap()));
    let status = run(board.port(), "status").ok();
    for words in [
        "Version",
        "fps",
        "Load",
        "reset-pin",
        "bad frames",
        "Not saved    nothing",
    ] {
        assert!(status.contains(words), "{words} in {status}");
    }
}

#[test]
fn verify_passes_and_can_fail() {
    let folder = tempfile::tempdir().unwrap();
    let image = folder.path().join("other.bin");
    fs::write(&image, with_other_pixels()).unwrap();
    let good = VirtualBoard::start();
    assert!(
        run(good.port(), "verify --frames 90")
            .ok()
            .contains("90 of 90")
    );
    let bad = VirtualBoard::start_with(["--image", image.to_str().unwrap()]);
    let ended = run(bad.port(), "verify --frames 90");
    ended.says(1, &["mismatch at tick", "brazier flash"]);
    assert_eq!(ended.out, "");
}
