//! `playlist`.

use serde_json::Value;

use super::looks::preset;
use super::shell::{eventually, json, pull, run};
use crate::support::VirtualBoard;

fn column(port: &str, key: &str) -> Vec<Value> {
    let list = json(port, "playlist list");
    list.as_array()
        .unwrap()
        .iter()
        .map(|entry| entry[key].clone())
        .collect()
}

#[test]
fn entries_are_added_changed_moved_and_removed() {
    let board = VirtualBoard::start();
    let port = board.port();
    run(port, "playlist play").says(1, &["empty", "playlist add"]);
    run(port, "playlist add --preset doom").says(0, &["--save"]);
    run(port, "playlist add Évening --effect candle --seconds 5").ok();
    run(port, "push --preset burn").ok();
    run(port, "playlist add").ok();
    run(port, "playlist reorder burn 1").ok();
    run(port, "playlist edit évening --name night --seconds 7").ok();
    assert_eq!(column(port, "name"), ["burn", "doom", "night"]);
    run(port, "playlist remove 2").ok();
    assert_eq!(column(port, "seconds"), [60, 7]);

    run(port, "playlist remove nigth").says(2, &["'night'"]);
    run(port, "playlist reorder 1 3").says(2, &["1 to 2"]);
    run(port, "playlist remove 0").says(2, &["1 to 2"]);
    run(port, &format!("playlist add {}", "n".repeat(25))).says(2, &["24 bytes"]);
    let capacity = json(port, "status")["playlist"]["capacity"]
        .as_u64()
        .unwrap();
    assert!(capacity >= 8);
    (2..capacity).for_each(|_| drop(run(port, "playlist add").ok()));
    run(port, "playlist add").says(1, &["full"]);
    run(port, "playlist play burn").says(2, &["several"]);
}

#[test]
fn a_saved_playlist_cycles_from_power_on_until_a_look_is_saved() {
    let mut board = VirtualBoard::start();
    run(board.port(), "playlist add --preset doom --seconds 1").ok();
    run(board.port(), "playlist add --preset candle --seconds 1").ok();
    assert!(
        run(board.port(), "playlist play --save")
            .ok()
            .contains("(playing)")
    );
    board.control("power-cycle");
    for name in ["doom", "candle", "doom"] {
        eventually(|| pull(board.port()) == preset(name));
    }
    run(board.port(), "playlist stop").ok();
    assert_eq!(column(board.port(), "playing"), [false, false]);

    run(board.port(), "push --preset burn --save").ok();
    board.control("power-cycle");
    assert_eq!(column(board.port(), "playing"), [false, false]);
    assert_eq!(pull(board.port()), preset("burn"));
}
