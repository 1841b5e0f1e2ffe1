//! `set`.

use serde_json::json;

use super::looks::{preset, with};
use super::shell::{json, pull, run};
use crate::support::VirtualBoard;

#[test]
fn it_changes_what_is_named_prints_the_results_and_saves_only_the_parts_touched() {
    let mut board = VirtualBoard::start();
    let port = &board.port().to_owned();
    run(port, "push --preset classic-candle --set wind=95").ok();
    let printed = run(port, "set wind+=10 Mirror=yes wind-=30 fade=1,5").ok();
    assert_eq!(printed, "wind=70\nmirror=on\nfade=1.5\n");
    let look = with(with(preset("classic-candle"), "wind", 70), "fade", 15);
    assert_eq!(pull(port), look);

    run(port, "set name=Küche --save").says(0, &["Saved to the board: calibration and settings."]);
    assert_eq!(json(port, "status")["unsaved"], json!(["look"]));
    run(port, "set rotate=90").ok();
    run(port, "set wind=+10 --save").says(0, &["Saved to the board: look."]);
    board.control("power-cycle");
    assert_eq!(pull(port), with(look, "wind", 10));
    let status = json(port, "status");
    let settings = ["name", "rotate", "mirror"].map(|key| &status["settings"][key]);
    assert_eq!(settings, [&json!("Küche"), &json!(0), &json!(true)]);
}

#[test]
fn one_bad_word_changes_nothing_and_only_a_look_stops_the_playlist() {
    let board = VirtualBoard::start();
    let port = board.port();
    run(port, "playlist add --preset classic-candle --seconds 9999").ok();
    run(port, "playlist play --save").ok();
    for (line, words) in [
        ("set wind=5 name=Porch hieght=1", "did you mean 'height'"),
        ("set wind=5 mirror+=1 --save", "mirror has no steps"),
        ("set", "KEY=VALUE"),
        ("push --set name=Porch", "`brazier set` does that"),
        ("playlist add --set rotate=90", "setting of the board"),
    ] {
        run(port, line).says(2, &[words]);
    }
    assert_eq!(json(port, "status")["unsaved"], json!([]));
    run(port, "set name=Porch").ok();
    assert_eq!(json(port, "status")["playlist"]["playing"], 1);
    run(port, "set wind+=0").says(0, &["the playlist has stopped"]);
    assert!(json(port, "status")["playlist"]["playing"].is_null());
}
